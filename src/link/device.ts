import type { Stats } from 'node:fs';

const [FIRST_PTY_MAJOR, LAST_PTY_MAJOR] = [136, 143];

/** Linux's major and minor numbers of a device. */
export function deviceNumbers(device: number): [number, number] {
  return [(device >> 8) & 0xfff, (device & 0xff) | ((device >> 12) & 0xfff00)];
}

export function isPty({ rdev }: Stats): boolean {
  const [major] = deviceNumbers(rdev);
  return major >= FIRST_PTY_MAJOR && major <= LAST_PTY_MAJOR;
}
