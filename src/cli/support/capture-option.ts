import { Recorder } from '../../capture/recorder.js';
import { remark } from './output.js';

export const CAPTURE_FLAG = ['--capture <file>', "add the link's traffic to this file, up to 1 GiB"] as const;

export function startCapture(path: string | undefined, link: string): Recorder | undefined {
  if (path === undefined) return undefined;
  return new Recorder(path, link, (message) => {
    remark(message);
  });
}
