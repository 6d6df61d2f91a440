// A static file server on the loopback address, for the demo, the tests and the benchmarks.
import {readFile, stat} from 'node:fs/promises';
import {createServer} from 'node:http';
import {basename, extname, join, normalize} from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.jsx': 'text/plain; charset=utf-8',
  '.css': 'text/css',
  '.json': 'application/json',
  '.wasm': 'application/wasm'
};

// Cross-origin isolation gives pages SharedArrayBuffer and a fine performance.now().
const HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cache-Control': 'no-cache'
};

/**
 * @param {string} folder
 * @param {{port?: number, home?: string}} [options] `home` is where `/` redirects to.
 * @returns {Promise<{url: string, close: () => void}>}
 */
export function serve(folder, {port = 0, home} = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname));
      if (home && request.url === '/') return void response.writeHead(302, {Location: home}).end();
      const file = join(folder, /[/\\]$/.test(path) ? `${path}index.html` : path);
      if ((await stat(file)).isDirectory())
        return void response.writeHead(302, {Location: `./${encodeURIComponent(basename(file))}/`}).end();
      const body = await readFile(file);
      response
        .writeHead(200, {...HEADERS, 'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream'})
        .end(body);
    } catch {
      response.writeHead(404).end('Not found');
    }
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => {
      const address = /** @type {import('node:net').AddressInfo} */ (server.address());
      resolve({url: `http://localhost:${address.port}`, close: () => void server.close().closeAllConnections()});
    });
  });
}
