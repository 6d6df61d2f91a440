// Finds the browsers that tests and benchmarks run in, and installs those that are missing.
import {existsSync} from 'node:fs';
import {installPackages, which} from './shell.mjs';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

const findChromium = () =>
  process.env.CHROMIUM_PATH ?? which('chromium', 'chromium-browser', 'google-chrome') ?? [MAC_CHROME].find(existsSync);

/** Playwright launch options for the system's Chromium, with WebGL in software. */
export function chromiumOptions() {
  if (!findChromium()) installPackages('Chromium', ['chromium']);
  return {
    executablePath: findChromium(),
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--disable-background-networking',
      '--disable-component-update',
      '--js-flags=--expose-gc'
    ]
  };
}

/** Firefox and WebKit give WebGL only in a window, so they run under a virtual X server with Mesa. */
export function ensureOtherEngines() {
  const packages = ['firefox-esr', 'webkit2gtk-driver', 'xvfb', 'xauth', 'libgl1-mesa-dri', 'libegl1'];
  if (which('apt-get') || !which('firefox-esr', 'firefox') || !which('WebKitWebDriver') || !which('xvfb-run')) {
    installPackages('Firefox and WebKit', packages);
  }
}
