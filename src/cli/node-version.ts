/** Says so if this Node is outside the range of `engines`. Before 20.17 and 22.6, `stream.duplexPair` is missing. */
export function objectionToNode(version: string): string | undefined {
  const [major, minor] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 6) || (major === 20 && minor >= 19)) return undefined;
  return `Node ${version} is too old; Heddle needs Node 20 from 20.19 on, or 22.6 or later`;
}
