import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/opt/google/chrome/chrome',
  '/snap/bin/chromium',
];
const WINDOWS_FOLDERS = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'];

function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The installed Chrome or Chromium. Without one this says so and gives undefined, or in CI throws. */
export function findChrome(env = process.env) {
  if (env.CHROME_PATH) {
    if (!isFile(env.CHROME_PATH)) throw new Error(`CHROME_PATH is ${env.CHROME_PATH}, and there is no such file.`);
    return env.CHROME_PATH;
  }
  const found = [
    ...(env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
    ...USUAL_PLACES,
    ...WINDOWS_FOLDERS.flatMap((name) => (env[name] ? join(env[name], 'Google/Chrome/Application/chrome.exe') : [])),
  ].find(isFile);
  if (found) return found;
  const missing = "The explorer's tests need Chrome or Chromium: install one, or set CHROME_PATH.";
  if (env.CI) throw new Error(missing);
  process.stderr.write(`${missing} They are skipped.\n`);
  return undefined;
}

export function launchChrome(executablePath) {
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
