/* global demo */

/**
 * Fills a description list with labelled figures.
 * @type {(id: string, figures: Record<string, number | string>) => void}
 */
demo.showFigures = (id, figures) => {
  const {element} = demo;
  const pair = ([label, value]) =>
    element('div', {}, element('dt', {}, label), element('dd', {}, value.toLocaleString('en')));
  demo.byId(id).replaceChildren(...Object.entries(figures).map(pair));
};
