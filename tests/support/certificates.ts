import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { scratchFile } from './processes.js';

/** An authority `ca`, with `broker`, `client` and `expired` signed by it, and a `stranger` that is not. */
export function makeCertificates() {
  const cwd = dirname(scratchFile('ca.pem'));
  const openssl = (words) => execFileSync('openssl', words.split(' '), { cwd, stdio: 'ignore' });
  const request = (name) =>
    `req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key`;
  const signed = '-CA ca.pem -CAkey ca.key';
  for (const name of ['ca', 'stranger']) openssl(`${request(name)} -x509 -out ${name}.pem`);
  openssl(`${request('broker')} -x509 -out broker.pem ${signed} -addext subjectAltName=IP:127.0.0.1`);
  openssl(`${request('client')} -x509 -out client.pem ${signed}`);
  openssl(`${request('expired')} -out expired.csr`);
  openssl(`x509 -req -in expired.csr -days -1 -out expired.pem ${signed}`);
  openssl('pkey -in client.key -aes256 -passout pass:secret -out encrypted.key');
  openssl('x509 -in client.pem -outform DER -out client.der');
  const path = (name) => join(cwd, name);
  return {
    path,
    /** Mosquitto's lines for a listener that wants a client certificate. */
    listener: [
      `cafile ${path('ca.pem')}`,
      `certfile ${path('broker.pem')}`,
      `keyfile ${path('broker.key')}`,
      'require_certificate true',
    ],
    loginAs: (name) => ({
      caFile: path('ca.pem'),
      certFile: path(`${name}.pem`),
      keyFile: path(`${name}.key`),
    }),
  };
}
