// Ties the URL hash and the controls to the scene that plays.
/* global demo, meshoptimizer, stridegl */
{
  const {byId} = demo;
  const surfaces = {};
  /** What is on show. `running` is null if the scene cannot run on that surface. */
  let shown = {};
  let rowsShown = '';
  let filesOpened = 0;

  const player = new demo.Player(({calls, frame, script}) => {
    demo.showFigures('stats', {
      'GL draw calls': calls,
      ...shown.running.stats?.(),
      Frame: frame ? `${frame.toFixed(1)} ms` : '–',
      Script: `${script.toFixed(1)} ms`
    });
    demo.showFigures('verdicts', shown.running.verdicts ?? {});
    showAttributes(shown.running.describe());
  });

  /** @type {(rows: AttributeDescription[]) => void} */
  const showAttributes = rows => {
    if (rowsShown === (rowsShown = JSON.stringify(rows))) return;
    demo.showTable(rows.map(demo.asRead));
    demo.showByteMap(rows.map(demo.asRead));
    demo.showLocationZero(rows);
  };

  /** @type {(surface: InstanceType<typeof demo.Surface>, scene: Scene) => string} */
  const obstacle = (surface, {needs}) => {
    if (!surface.gl) return 'This browser gives no WebGL context.';
    if (!surface.usable) return 'Context lost. Waiting for the browser to restore it…';
    if (!needs || stridegl.getCapabilities(surface.gl)[needs.capability]) return '';
    return `${needs.message}${byId('webgl1').disabled ? '' : ' Turn off the WebGL 1 switch to see this scene.'}`;
  };

  /** @type {(version: 'webgl' | 'webgl2') => InstanceType<typeof demo.Surface>} */
  const surfaceFor = version => (surfaces[version] ??= new demo.Surface(version, update));

  /** Brings the page into line with the hash and the switches. A running scene is kept through a context loss. */
  const update = () => {
    const [id, wanted] = location.hash.slice(1).split('/');
    const scene = demo.scenes.find(scene => scene.id === id) ?? demo.scenes[0];
    const [mode, , camera = scene.camera] = scene.modes?.find(([id]) => id === wanted) ?? scene.modes?.[0] ?? [];
    const surface = surfaceFor(byId('webgl1').checked ? 'webgl' : 'webgl2');
    let notice = obstacle(surface, scene);
    // Each context starts with the package's default, and keeps what the switch has chosen for it.
    if (surface.usable) byId('zero').checked = !stridegl.getCapabilities(surface.gl).nativeConstantZero;

    if (camera !== shown.camera) Object.assign(player.orbit, camera);
    if (scene !== shown.scene || mode !== shown.mode || surface !== shown.surface || !shown.running) {
      shown = {scene, mode, camera, surface, running: null};
      player.stop();
      try {
        if (!notice) shown.running = scene.create(surface.gl, mode);
      } catch (error) {
        notice = `This scene could not start: ${error.message}`;
      }
      player.play(surface, shown.running);
      byId('picture').replaceChildren(surface.canvas);
      demo.showHeading(scene, mode);
      demo.showCode(scene.create);
      demo.showFigures('stats', {});
      demo.showFigures('verdicts', {});
      demo.showFigures('facts', shown.running?.facts ?? {});
      showAttributes([]);
    }
    surface.canvas.hidden = Boolean(notice);
    byId('notice').textContent = notice;
    byId('fallback').textContent = (byId('webgl1').checked && scene.onWebGL1) || '';
    byId('lose').disabled = byId('zero').disabled = !surface.usable;
    player.paused = byId('pause').checked;
    player.restart();
  };

  /** @type {(file: File) => Promise<void>} */
  const open = async file => {
    const turn = ++filesOpened;
    byId('reading').textContent = `Reading ${file.name}…`;
    try {
      // A large file then keeps the page busy, so those words are painted first.
      if (!document.hidden) await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
      const scene = demo.modelScene(file.name, await demo.readGLB(file));
      if (turn !== filesOpened) return;
      demo.scenes = [...demo.scenes.filter(({id}) => id !== scene.id), scene];
      byId('error').textContent = '';
      location.hash = scene.id;
      update();
    } catch (error) {
      if (turn !== filesOpened) return;
      byId('error').textContent = `Could not read ${file.name}. ${error.message}`;
      byId('error').scrollIntoView({block: 'nearest'});
    } finally {
      if (turn === filesOpened) byId('reading').textContent = '';
    }
  };

  byId('pause').checked = matchMedia('(prefers-reduced-motion: reduce)').matches;
  if (!surfaceFor('webgl2').gl) Object.assign(byId('webgl1'), {checked: true, disabled: true});

  /** Turns the scene on a drag, and passes on a click. */
  const watchPointer = () => {
    byId('picture').addEventListener('pointermove', ({buttons, movementX, movementY}) => {
      if (buttons !== 1) return;
      player.orbit.yaw += movementX / 150;
      player.orbit.pitch = Math.max(-1.5, Math.min(1.5, player.orbit.pitch + movementY / 150));
      player.redraw();
    });
    let pressed;
    byId('picture').addEventListener('pointerdown', event => (pressed = event));
    byId('picture').addEventListener('click', event => {
      // The end of a drag is no click.
      if (Math.hypot(event.clientX - pressed?.clientX, event.clientY - pressed?.clientY) > 4) return;
      player.click(event);
    });
  };

  const start = meshoptimizer.MeshoptSimplifier.ready.then(() => {
    byId('zero').addEventListener('change', ({target}) =>
      stridegl.configure(shown.surface.gl, {constantAttributeZero: target.checked ? 'buffer' : 'native'})
    );
    for (const id of ['webgl1', 'zero', 'pause']) byId(id).addEventListener('change', update);
    byId('lose').addEventListener('click', () => shown.surface.lose());
    watchPointer();
    new ResizeObserver(() => player.redraw()).observe(byId('picture'));
    addEventListener('hashchange', () => {
      byId('error').textContent = '';
      update();
    });
    update();
  });
  demo.watchFiles(file => start.then(() => open(file)));
}
