// What becomes of a constant at location 0, from the rows of describe().
/* global demo */

/** It is repeated as four 32-bit numbers, whatever its input's size. */
demo.REPEATED_BYTES = 16;

/**
 * A row as its location is really read: from the buffer that repeats its constant, if there is one.
 * @type {(row: AttributeDescription) => AttributeDescription}
 */
demo.asRead = row => {
  if (row.repeatedFor === undefined) return row;
  const format = `${{i: 'sint', u: 'uint'}[row.type?.[0]] ?? 'float'}32x4`;
  const source = `${row.source}, repeated in a buffer`;
  return {...row, source, format, offset: 0, stride: demo.REPEATED_BYTES, divisor: 0, vertices: row.repeatedFor};
};

/** @type {(rows: AttributeDescription[]) => void} */
demo.showLocationZero = ([first]) => {
  const words = () => {
    if (first.repeatedFor !== undefined) {
      const [vertices, bytes] = [1, demo.REPEATED_BYTES].map(each => (each * first.repeatedFor).toLocaleString('en'));
      return `The constant ${first.name} is at location 0, and a buffer repeats it for ${vertices} vertices: ${bytes} bytes.`;
    }
    return first.location === 0 && first.stride === undefined
      ? `The constant ${first.name} is at location 0, and is set as any other is: it takes no vertex memory.`
      : 'No constant is at location 0 here, so the location-0 buffer is not needed.';
  };
  demo.byId('location-zero').textContent = first ? words() : '';
};
