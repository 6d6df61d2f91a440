// What stands in for @luma.gl/webgl.
export * from '@luma.gl/webgl';
export {Accessor, Buffer, Program, TransformFeedback, VertexArray, VertexArrayObject} from 'stridegl';
