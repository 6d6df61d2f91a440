/* global demo, stridegl */

/**
 * The matrix that stretches the pixel under a pointer over all of clip space.
 * @type {(event: MouseEvent, canvas: HTMLCanvasElement) => number[]}
 */
demo.zoomTo = ({clientX, clientY}, canvas) => {
  const {left, top, width, height} = canvas.getBoundingClientRect();
  const [x, y] = [width - 2 * (clientX - left), 2 * (clientY - top) - height];
  return [width, 0, 0, 0, 0, height, 0, 0, 0, 0, 1, 0, x, y, 0, 1];
};

/**
 * Draws into a framebuffer of one pixel, and returns its red, green and blue as one number, or -1 if it is empty.
 * @type {(gl: GLContext, draw: () => void) => number}
 */
demo.readId = (gl, draw) => {
  const [framebuffer, color, depth] = [gl.createFramebuffer(), gl.createTexture(), gl.createRenderbuffer()];
  const pixel = new Uint8Array(4);
  gl.bindTexture(gl.TEXTURE_2D, color);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  gl.bindRenderbuffer(gl.RENDERBUFFER, depth);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, 1, 1);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, color, 0);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, depth);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  stridegl.withPass(gl, {parameters: {viewport: [0, 0, 1, 1]}}, draw);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.deleteFramebuffer(framebuffer);
  gl.deleteTexture(color);
  gl.deleteRenderbuffer(depth);
  return pixel[3] ? pixel[0] + (pixel[1] << 8) + (pixel[2] << 16) : -1;
};
