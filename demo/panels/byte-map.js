// Draws one vertex of each buffer, a cell for each byte, from the rows of describe().
/* global demo */
{
  const {element} = demo;

  /** @type {(format: string) => {component: number, total: number}} */
  const bytesOf = format => {
    const [, bits, count = 1] = /(8|16|32)(?:x(\d))?$/.exec(format) ?? [format, 32];
    return {component: bits / 8, total: (bits / 8) * count};
  };

  /** @type {(all: AttributeDescription[], rows: AttributeDescription[]) => HTMLElement} */
  const strip = (all, rows) => {
    const {source, stride, divisor} = rows[0];
    const cells = Array.from({length: stride}, () => element('i', {className: 'padding', title: 'padding'}));
    for (const {name, format, offset} of rows) {
      const {component, total} = bytesOf(format);
      for (let byte = 0; byte < total; byte++) {
        cells[(offset + byte) % stride] = element('i', {
          className: (byte + 1) % component ? 'joined' : '',
          style: demo.attributeStyle(all, name),
          title: `${name}: ${format}`
        });
      }
    }
    const keys = [...new Set(rows.toSorted((a, b) => a.offset - b.offset).map(row => row.name))].map(name =>
      element('b', {style: demo.attributeStyle(all, name)}, name)
    );
    const size = element('span', {title: source}, `${stride} B per ${divisor ? 'instance' : 'vertex'}`);
    return element('figure', {}, element('figcaption', {}, ...keys, size), element('div', {}, ...cells));
  };

  /** @type {(rows: AttributeDescription[]) => void} */
  demo.showByteMap = rows => {
    const buffers = Map.groupBy(
      rows.filter(row => row.stride),
      row => row.source
    );
    demo.byId('bytes').replaceChildren(...[...buffers.values()].map(group => strip(rows, group)));
  };
}
