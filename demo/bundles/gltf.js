export {Logger, Primitive, WebIO} from '@gltf-transform/core';
export {ALL_EXTENSIONS} from '@gltf-transform/extensions';
export {MeshoptDecoder} from 'meshoptimizer/decoder';
