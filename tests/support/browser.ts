import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect } from 'vitest';
import { eventually } from './processes.js';

/** One Chromium for a test file. The result opens a page, and notes its errors and any request to elsewhere. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath:
        process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    });
  });
  afterAll(() => browser?.close());

  return async (url, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 1000 }, ...options });
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on(
      'request',
      (request) => request.url().startsWith(url) || problems.push(`outside: ${request.url()}`),
    );
    await page.goto(url);
    const shows = (selector, pattern) =>
      eventually(async () => expect(await page.textContent(selector)).toMatch(pattern));
    return { page, problems, shows };
  };
}
