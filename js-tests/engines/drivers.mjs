// For each engine, a function that opens a URL and returns `evaluate(expression)` and `close()`.
import {spawn} from 'node:child_process';
import {createServer} from 'node:net';
import {setTimeout as sleep} from 'node:timers/promises';
import {chromium} from '@playwright/test';
import puppeteer from 'puppeteer-core';
import {chromiumOptions} from '../../scripts/setup/browsers.mjs';
import {which} from '../../scripts/setup/shell.mjs';

const CASE_TIMEOUT = 600_000;

async function open(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  return {evaluate: expression => page.evaluate(expression), close: () => browser.close()};
}

function freePort() {
  const server = createServer();
  return new Promise(resolve => {
    server.listen(0, '127.0.0.1', () => {
      const {port} = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** WebKit has no client library here, but WebDriver is only a few requests. */
async function webkit(url) {
  const port = await freePort();
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], {stdio: 'ignore'});
  const send = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {method, body: body && JSON.stringify(body)});
    const {value} = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };
  try {
    for (let tries = 0; tries < 100 && !(await send('GET', '/status').catch(() => false)); tries++) await sleep(100);
    const {sessionId} = await send('POST', '/session', {
      capabilities: {alwaysMatch: {timeouts: {script: CASE_TIMEOUT}}}
    });
    const session = `/session/${sessionId}`;
    await send('POST', `${session}/url`, {url});
    return {
      evaluate: expression =>
        send('POST', `${session}/execute/async`, {
          script: `(${expression}).then(arguments[0], error => arguments[0](String(error)))`,
          args: []
        }),
      close: () => send('DELETE', session).finally(() => driver.kill())
    };
  } catch (error) {
    driver.kill();
    throw error;
  }
}

async function firefox(url) {
  const options = {
    browser: 'firefox',
    executablePath: which('firefox-esr', 'firefox'),
    headless: false,
    protocolTimeout: CASE_TIMEOUT
  };
  return open(await puppeteer.launch({...options, extraPrefsFirefox: {'webgl.force-enabled': true}}), url);
}

export const ENGINES = {chromium: async url => open(await chromium.launch(chromiumOptions()), url), firefox, webkit};
