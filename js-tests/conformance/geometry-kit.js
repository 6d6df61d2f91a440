// Geometries in the form that loaders.gl gives to glTF's primitives.
import {GL} from 'stridegl';

const gltf = (values, components) => ({
  value: new Float32Array(values),
  components,
  componentType: GL.FLOAT,
  byteOffset: 64
});

export const primitive = (positions, color, mode) => ({
  attributes: {
    POSITION: gltf(positions, 2),
    ...(color && {
      COLOR_0: gltf(
        Array(positions.length / 2)
          .fill(color)
          .flat(),
        4
      )
    })
  },
  mode
});

/** The middles of the first three pixels. */
export const POINTS = [-0.875, -0.875, -0.625, -0.875, -0.375, -0.875];
