/* global demo */

/**
 * Shows the menu of scenes, and the chosen one's title, summary and modes.
 * @type {(scene: Scene, mode: string) => void}
 */
demo.showHeading = (scene, mode) => {
  const {byId, element} = demo;
  /** @type {(id: string, links: [hash: string, label: string][], current: string) => void} */
  const menu = (id, links, current) => {
    const hadFocus = byId(id).contains(document.activeElement);
    const link = ([hash, label]) => element('a', {href: `#${hash}`, ariaCurrent: String(hash === current)}, label);
    byId(id).replaceChildren(...links.map(link));
    if (hadFocus) byId(id).querySelector('[aria-current=true]')?.focus();
  };
  const modes = (scene.modes ?? []).map(([id, label]) => [`${scene.id}/${id}`, label]);
  menu(
    'scenes',
    demo.scenes.map(({id, label}) => [id, label]),
    scene.id
  );
  menu('modes', modes, `${scene.id}/${mode}`);
  byId('title').textContent = scene.title;
  byId('summary').textContent = scene.summary;
};
