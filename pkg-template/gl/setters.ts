// The WebGL methods that set a draw's parameters.
import {StateSetter} from '../protocol.js';
import {FRAMEBUFFER_BINDING, note} from './answers.js';
import type {GlObjects} from './objects.js';

export function callStateSetter(
  context: GlObjects,
  setter: StateSetter,
  a: number,
  b: number,
  c: number,
  d: number
): void {
  const gl = context._gl;
  switch (setter) {
    case StateSetter.Enable:
      return gl.enable(a);
    case StateSetter.Disable:
      return gl.disable(a);
    case StateSetter.BlendColor:
      return gl.blendColor(a, b, c, d);
    case StateSetter.BlendEquationSeparate:
      return gl.blendEquationSeparate(a, b);
    case StateSetter.BlendFuncSeparate:
      return gl.blendFuncSeparate(a, b, c, d);
    case StateSetter.ColorMask:
      return gl.colorMask(!!a, !!b, !!c, !!d);
    case StateSetter.CullFace:
      return gl.cullFace(a);
    case StateSetter.FrontFace:
      return gl.frontFace(a);
    case StateSetter.DepthFunc:
      return gl.depthFunc(a);
    case StateSetter.DepthMask:
      return gl.depthMask(!!a);
    case StateSetter.DepthRange:
      return gl.depthRange(a, b);
    case StateSetter.LineWidth:
      return gl.lineWidth(a);
    case StateSetter.PolygonOffset:
      return gl.polygonOffset(a, b);
    case StateSetter.Scissor:
      return gl.scissor(a, b, c, d);
    case StateSetter.StencilFuncSeparate:
      return gl.stencilFuncSeparate(a, b, c, d);
    case StateSetter.StencilMaskSeparate:
      return gl.stencilMaskSeparate(a, b);
    case StateSetter.StencilOpSeparate:
      return gl.stencilOpSeparate(a, b, c, d);
    case StateSetter.Viewport:
      return gl.viewport(a, b, c, d);
    case StateSetter.BindFramebuffer: {
      const framebuffer = context._objects[b] ?? context._borrowed(c);
      gl.bindFramebuffer(a, framebuffer);
      return note(context, FRAMEBUFFER_BINDING, framebuffer);
    }
  }
}
