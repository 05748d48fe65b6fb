import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { statSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { InputError, messageOf } from '../kernels/errors.js';
import { encodingOf, explainFileError, readAtMost } from '../traffic/text-file.js';

export interface TlsFiles {
  readonly caFile?: string | undefined;
  readonly certFile?: string | undefined;
  /** Default: `certFile`, which may hold both. */
  readonly keyFile?: string | undefined;
}

export interface TlsMaterial {
  readonly options: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  /** Why the client certificate is not valid today, if it is not. */
  readonly untimely?: string | undefined;
}

const MOST_PEM_BYTES = 2 ** 20;

/** Throws an InputError that starts with the path of the file at fault. */
export function readTlsFiles({ caFile, certFile, keyFile }: TlsFiles): TlsMaterial {
  const ca = caFile === undefined ? {} : { ca: readCertificates(caFile).pem };
  if (certFile === undefined) {
    if (keyFile !== undefined) throw new InputError(`${keyFile}: a key needs its certificate as well`);
    return { options: ca };
  }
  const { pem: cert, first } = readCertificates(certFile);
  if (keyFile === undefined && !cert.includes('PRIVATE KEY-----'))
    throw new InputError(`${certFile}: a certificate needs its key as well, in mqtt.keyFile or --key-file`);
  const keyPath = keyFile ?? certFile;
  const key = keyPath === certFile ? cert : readPem(keyPath);
  if (!first.checkPrivateKey(privateKeyIn(keyPath, key)))
    throw new InputError(`${keyPath}: this key does not match the certificate in ${certFile}`);
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    const { reason = messageOf(error) } = error as { reason?: string };
    throw new InputError(`${certFile}: OpenSSL refuses this certificate: ${reason}`);
  }
  return { options: { ...ca, cert, key }, untimely: untimeliness(certFile, first) };
}

/** Takes up renewed files. A pipe cannot be read twice, and a renewal may be half done, so then `last` stays. */
export function rereadTlsFiles(files: TlsFiles, last: TlsMaterial): TlsMaterial {
  const paths = [files.caFile, files.certFile, files.keyFile].filter((path) => path !== undefined);
  try {
    return paths.every((path) => statSync(path).isFile()) ? readTlsFiles(files) : last;
  } catch {
    return last;
  }
}

function readPem(path: string): string {
  if (path === '') throw new InputError("the name of a certificate's or key's file is empty");
  let bytes;
  try {
    bytes = readAtMost(path, MOST_PEM_BYTES + 1);
  } catch (error) {
    throw new InputError(`${path}: ${explainFileError(error)}`);
  }
  if (bytes.length > MOST_PEM_BYTES) throw new InputError(`${path}: it is over the limit of 1 MiB`);
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

function readCertificates(path: string): { pem: string; first: X509Certificate } {
  const pem = readPem(path);
  try {
    return { pem, first: new X509Certificate(pem) };
  } catch {
    throw new InputError(`${path}: it holds no certificate in PEM form ("-----BEGIN CERTIFICATE-----")`);
  }
}

function privateKeyIn(path: string, pem: string): KeyObject {
  if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: 4,ENCRYPTED/.test(pem))
    throw new InputError(`${path}: this key is encrypted; write a plain copy with "openssl pkey"`);
  try {
    return createPrivateKey(pem);
  } catch {
    throw new InputError(`${path}: it holds no private key in PEM form ("-----BEGIN PRIVATE KEY-----")`);
  }
}

function untimeliness(path: string, { validFrom, validTo }: X509Certificate): string | undefined {
  if (Date.parse(validTo) < Date.now()) return `the certificate in ${path} expired on ${validTo}`;
  if (Date.parse(validFrom) > Date.now()) return `the certificate in ${path} is not valid until ${validFrom}`;
  return undefined;
}
