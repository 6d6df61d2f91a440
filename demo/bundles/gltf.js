export {Extension, Logger, Primitive, WebIO} from '@gltf-transform/core';
