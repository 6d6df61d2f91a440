/* global demo */

/**
 * The style that gives an attribute its colour, in the table and in the byte map.
 * @type {(rows: AttributeDescription[], name: string) => string}
 */
demo.attributeStyle = (rows, name) => `--hue: var(--hue-${[...new Set(rows.map(row => row.name))].indexOf(name) % 5})`;

/** @type {(rows: AttributeDescription[]) => void} */
demo.showTable = rows => {
  const columns = ['name', 'location', 'type', 'source', 'format', 'offset', 'stride', 'divisor', 'vertices'];
  /** On a narrow page there is no heading, and each cell shows its own column's name. */
  const cell = (key, value) => {
    const text = String(value ?? '·').replace(/\d+\.\d{3,}/g, number => Number(number).toFixed(2));
    const element = demo.element('td', {className: value === undefined ? 'blank' : ''}, text);
    element.dataset.column = key;
    return element;
  };
  const line = row =>
    demo.element('tr', {style: demo.attributeStyle(rows, row.name)}, ...columns.map(key => cell(key, row[key])));
  const head = demo.element('tr', {}, ...columns.map(key => demo.element('th', {scope: 'col'}, key)));
  demo.byId('table').replaceChildren(demo.element('thead', {}, head), demo.element('tbody', {}, ...rows.map(line)));
};
