//! The WebGL methods that the wasm calls outside a command list.
//!
//! web-sys declares them as never throwing, but debug wrappers do throw, and an exception that crossed wasm frames
//! would skip their clean-up. So they are declared again here, to catch. Where one returns a `u32`, a boolean is 0 or 1,
//! and the null that a lost context answers is 0.

use wasm_bindgen::prelude::*;
use web_sys::{OesVertexArrayObject, WebGl2RenderingContext, WebGlActiveInfo, WebGlProgram, WebGlShader};

/// Declares a type's methods, each as `javaScriptName: rust_name(arguments) -> Result;`.
macro_rules! catching {
    ($ty:ident extends $base:ident { $($js:ident: $name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)* }) => {
        #[wasm_bindgen]
        extern "C" {
            #[wasm_bindgen(extends = $base, no_deref)]
            pub type $ty;
            $(
                #[wasm_bindgen(method, catch, js_name = $js)]
                pub fn $name(this: &$ty, $($argument: $kind),*) -> Result<$result, JsValue>;
            )*
        }
    };
}

catching!(Context extends WebGl2RenderingContext {
    getExtension: extension(name: &str) -> JsValue;
    getParameter: parameter(name: u32) -> JsValue;
    getIndexedParameter: indexed_parameter(name: u32, point: u32) -> JsValue;
    getError: error() -> u32;
    isEnabled: is_enabled(capability: u32) -> bool;
    getVertexAttrib: vertex_attribute(location: u32, name: u32) -> JsValue;
    flush: flush() -> ();

    createBuffer: create_buffer() -> JsValue;
    createVertexArray: create_vertex_array() -> JsValue;
    createProgram: create_program() -> JsValue;
    createTransformFeedback: create_feedback() -> JsValue;
    createTexture: create_texture() -> JsValue;
    fenceSync: create_fence(condition: u32, flags: u32) -> JsValue;
    deleteBuffer: delete_buffer(buffer: &JsValue) -> ();
    deleteVertexArray: delete_vertex_array(array: &JsValue) -> ();
    deleteProgram: delete_program(program: &JsValue) -> ();
    deleteTransformFeedback: delete_feedback(feedback: &JsValue) -> ();
    deleteTexture: delete_texture(texture: &JsValue) -> ();
    deleteSync: delete_fence(fence: &JsValue) -> ();

    bindBuffer: bind_buffer(target: u32, buffer: &JsValue) -> ();
    getBufferParameter: buffer_parameter(target: u32, name: u32) -> u32;
    getSyncParameter: fence_parameter(fence: &JsValue, name: u32) -> u32;

    createShader: create_shader(stage: u32) -> WebGlShader;
    shaderSource: set_shader_source(shader: &WebGlShader, code: &str) -> ();
    compileShader: compile_shader(shader: &WebGlShader) -> ();
    attachShader: attach_shader(program: &WebGlProgram, shader: &WebGlShader) -> ();
    deleteShader: delete_shader(shader: &WebGlShader) -> ();
    getShaderParameter: shader_parameter(shader: &WebGlShader, name: u32) -> u32;
    getShaderInfoLog: shader_log(shader: &WebGlShader) -> JsValue;
    getShaderSource: shader_source(shader: &WebGlShader) -> JsValue;

    bindAttribLocation: bind_attribute(program: &WebGlProgram, location: u32, name: &str) -> ();
    transformFeedbackVaryings: set_varyings(program: &WebGlProgram, names: &JsValue, mode: u32) -> ();
    linkProgram: link_program(program: &WebGlProgram) -> ();
    isProgram: is_program(program: &WebGlProgram) -> bool;
    getProgramParameter: program_parameter(program: &WebGlProgram, name: u32) -> u32;
    getProgramInfoLog: program_log(program: &WebGlProgram) -> JsValue;
    getAttachedShaders: attached_shaders(program: &WebGlProgram) -> JsValue;

    getActiveAttrib: active_attribute(program: &WebGlProgram, index: u32) -> WebGlActiveInfo;
    getActiveUniform: active_uniform(program: &WebGlProgram, index: u32) -> WebGlActiveInfo;
    getTransformFeedbackVarying: active_varying(program: &WebGlProgram, index: u32) -> WebGlActiveInfo;
    getAttribLocation: attribute_location(program: &WebGlProgram, name: &str) -> u32;
    getUniformLocation: uniform_location(program: &WebGlProgram, name: &str) -> JsValue;
    getUniform: sampler_unit(program: &WebGlProgram, location: &JsValue) -> u32;
    getActiveUniforms: uniform_parameters(program: &WebGlProgram, indices: &JsValue, name: u32) -> JsValue;
    getActiveUniformBlockName: block_name(program: &WebGlProgram, index: u32) -> JsValue;
    getActiveUniformBlockParameter: block_parameter(program: &WebGlProgram, index: u32, name: u32) -> u32;
});

catching!(VertexArrayExtension extends OesVertexArrayObject {
    createVertexArrayOES: create() -> JsValue;
    deleteVertexArrayOES: delete(array: &JsValue) -> ();
});
