import {defineConfig} from '@playwright/test';
import {chromiumOptions} from './scripts/setup/browsers.mjs';

export default defineConfig({
  testDir: 'js-tests',
  testMatch: '**/*.spec.js',
  timeout: 180_000,
  workers: 2,
  forbidOnly: true,
  reporter: 'dot',
  use: {launchOptions: chromiumOptions()}
});
