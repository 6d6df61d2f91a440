/* global demo */

/**
 * Shows the body of a function as the engine holds it, so the listing is the code that runs.
 * @type {(running: Function) => void}
 */
demo.showCode = running => {
  const kinds = {
    comment: /\/\/.*/,
    string: /'[^'\n]*'/,
    keyword: /\b(?:const|let|new|return|for|of|if|else|in|out|uniform|void)\b/,
    type: /\b(?:[A-Z]\w+|u?vec\d|mat\d|u?int|float|sampler2D)\b/,
    number: /\b\d[\d.]*u?/
  };
  const names = Object.keys(kinds);
  const source = String(running).split(/\r?\n/).slice(1, -1).join('\n').replace(/^ {4}/gm, '');
  const pattern = new RegExp(names.map(name => `(${kinds[name].source})`).join('|'));
  // Splitting yields plain text, then one slot for each kind, and so on in turn.
  const tokens = source.split(pattern).flatMap((text, at) => {
    const className = names[(at % (names.length + 1)) - 1];
    return text ? [className ? demo.element('span', {className}, text) : text] : [];
  });
  demo.byId('code').replaceChildren(...tokens);
  demo.byId('code').scrollTo(0, 0);
};
