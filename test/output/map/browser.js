// Opens maps in Chromium, and fails a test whose page makes a request or writes to the console.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { folderWith, printed, SLOW } from '../../support/run.js';

const onPath = 'command -v chromium || command -v chromium-browser || command -v google-chrome';
const executablePath =
  process.env.HOTSPOT_BROWSER || spawnSync('sh', ['-c', onPath], { encoding: 'utf8' }).stdout?.trim();

/** Tests that show the same map share its run. */
function outputOf(args, outputs) {
  const key = args.join(' ');
  if (!outputs.has(key)) {
    const output = folderWith();
    printed([output, ...args, '--map']);
    outputs.set(key, output);
  }
  return outputs.get(key);
}

export function describeInBrowser(title, tests) {
  describe.runIf(executablePath)(`${title} (needs Chromium on the PATH, or HOTSPOT_BROWSER)`, SLOW, () => {
    let browser;
    // A new page would cost more than most tests do, so they share one.
    let page;
    let isAllowed;
    const trouble = [];
    const outputs = new Map();
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
      page = await browser.newPage();
      page.on('console', (message) => {
        const isOfAllowedRequest = message.location().url.startsWith('http') && isAllowed(message.location().url);
        if (!isOfAllowedRequest) trouble.push(`console: ${message.text()}`);
      });
      page.on('pageerror', (error) => trouble.push(`error: ${error.message}`));
      page.on('dialog', (dialog) => trouble.push(`dialog: ${dialog.message()}`));
      page.on('request', (request) => {
        if (!isAllowed(request.url())) trouble.push(`request: ${request.url()}`);
      });
      await page.addInitScript(recordLabels);
    });
    afterAll(() => browser.close());
    afterEach(async () => {
      await page.goto('about:blank');
      await page.mouse.move(0, 0);
      expect(trouble.splice(0)).toEqual([]);
    });

    tests(async (args, { allowed = 'data:', viewport = { width: 1200, height: 800 } } = {}) => {
      const output = outputOf(args, outputs);
      const url = pathToFileURL(join(output, '_map.html')).href;
      isAllowed = (requested) => requested === url || requested.startsWith(allowed);
      await page.setViewportSize(viewport);
      await page.goto(url);
      return {
        page,
        output,
        drawing: () => page.$eval('canvas', (canvas) => canvas.toDataURL()),
        textOf: (selector) => page.innerText(selector),
        textsOf: (selector) => page.locator(selector).allTextContents(),
        labels: () => page.evaluate(() => window.labels),
        words: () => page.evaluate(() => window.labels.map((label) => label.text)),
        /** How many pixels of the map have a colour. */
        pixelsOf: (colour) => page.$eval('canvas', countPixels, colour),
      };
    });
  });
}

/** Runs in the page: keeps the text of the latest drawing, with where it stands. */
function recordLabels() {
  const { fillText, scale } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.scale = function (...args) {
    window.labels = [];
    scale.apply(this, args);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y, ...rest) {
    window.labels?.push({ text, x, y, width: this.measureText(text).width });
    fillText.call(this, text, x, y, ...rest);
  };
}

function countPixels(canvas, colour) {
  // Chromium warns of a canvas that is read twice, so a copy is read.
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  const wanted = Number.parseInt(colour.slice(1), 16);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    if (((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === wanted) count++;
  }
  return count;
}

export async function savedPicture(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('button.save')]);
  return { name: download.suggestedFilename(), png: readFileSync(await download.path()) };
}

export async function centreOf(page, selector) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + width / 2, y + height / 2];
}
