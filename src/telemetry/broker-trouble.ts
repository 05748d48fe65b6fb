// Says in plain words why a broker did not let a client in.
import { UnmetError } from '../kernels/errors.js';

/** MQTT 5's reason codes. Those of 3.1.1 are all below `first`. */
export const REASONS = {
  first: 0x80,
  malformed: 0x81,
  notAuthorized: 0x87,
  tooLarge: 0x95,
  noRetain: 0x9a,
  noQos: 0x9b,
};

export type Failure = Error & { readonly code?: string | number | undefined; readonly reason?: string };

export class BrokerTrouble extends UnmetError {
  constructor(
    message: string,
    readonly advice: string,
    /** Whether another version of MQTT would fare the same. */
    readonly isFinal = true,
    readonly code?: string | number,
  ) {
    super(message);
  }
}

export interface Attempt {
  readonly isTls: boolean;
  readonly hasCertificate: boolean;
  readonly hasWill: boolean;
  /** Why the client certificate is not valid today, if it is not. */
  readonly untimely: string | undefined;
}

const CHECK_URL = 'check mqtt.url, and that the broker is running';
const CHECK_PORT = 'check that the port suits the scheme: mqtts:// is usually 8883, and mqtt:// 1883';
const GIVE_CERTIFICATE = 'set mqtt.certFile and mqtt.keyFile, or pass --cert-file and --key-file';
export const RENEW = "renew it, or correct this machine's clock";
const BAD_LOGIN: unknown[] = [4, 5, 0x86, REASONS.notAuthorized];
const BAD_CLIENT_ID: unknown[] = [2, 0x85];

/** `failure` is absent if the connection merely closed. */
export function explainFailure(failure: Failure | undefined, attempt: Attempt): BrokerTrouble {
  const { code = '', message = '' } = failure ?? {};
  if (typeof code === 'number' && message.startsWith('Connection refused')) return refusal(message, code);
  if (!failure || code === 'ECONNRESET' || code === 'EPIPE') return hangUp(attempt);
  if (typeof code === 'number')
    return new BrokerTrouble('what answers there does not speak MQTT', CHECK_PORT, false);
  if (message === 'connack timeout')
    return new BrokerTrouble('it did not answer in time', `${CHECK_URL}, and any firewall between`, false);
  if (/Unexpected server response|Parse Error|subprotocol/.test(message))
    return new BrokerTrouble(
      `it offers no MQTT over WebSocket there (${message})`,
      "check the URL's scheme, port and path; the path is often /mqtt",
    );
  const alert = /alert ([a-z ]+)/.exec(message)?.[1];
  if (alert !== undefined) return tlsAlert(alert, attempt);
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return new BrokerTrouble(
      `its certificate is for another name (${message.replace(/^.*?altnames: /, '').trim()})`,
      "use a name from the broker's certificate in mqtt.url",
    );
  if (/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/.test(code))
    return new BrokerTrouble(
      `its ${message}`,
      "renew the broker's certificate, or correct this machine's clock",
    );
  if (/certificate/.test(message))
    return new BrokerTrouble(
      `its certificate is not trusted (${message})`,
      "set mqtt.caFile to the authority that signed the broker's certificate",
    );
  if (message.includes('SSL routines'))
    return new BrokerTrouble(`it does not speak TLS there (${failure.reason ?? code})`, CHECK_PORT);
  return new BrokerTrouble(message.split('\n')[0] || code, CHECK_URL);
}

function refusal(message: string, code: number): BrokerTrouble {
  if (BAD_LOGIN.includes(code))
    return new BrokerTrouble(message, "check mqtt.username and the password against the broker's");
  const advice = BAD_CLIENT_ID.includes(code)
    ? 'set mqtt.clientId to one that the broker takes'
    : "the broker's log may say why";
  return new BrokerTrouble(message, advice, false, code);
}

function tlsAlert(alert: string, { hasCertificate, untimely }: Attempt): BrokerTrouble {
  if (untimely !== undefined) return new BrokerTrouble(untimely, RENEW);
  if (hasCertificate && /certificate|unknown ca|decrypt|access denied/.test(alert))
    return new BrokerTrouble(
      `it refused the client certificate (${alert})`,
      'use a certificate that is meant for a client, from an authority that the broker trusts',
    );
  if (alert.includes('certificate'))
    return new BrokerTrouble('it wants a client certificate', GIVE_CERTIFICATE);
  // TLS 1.2 has no alert of its own for a missing certificate.
  if (alert === 'handshake failure' && !hasCertificate)
    return new BrokerTrouble(
      'it ended the TLS handshake, and may want a client certificate',
      GIVE_CERTIFICATE,
    );
  return new BrokerTrouble(
    `it ended the TLS handshake (${alert})`,
    "check the broker's TLS versions and ciphers; Heddle needs TLS 1.2 or later",
  );
}

function hangUp({ isTls, hasCertificate, hasWill, untimely }: Attempt): BrokerTrouble {
  if (untimely !== undefined) return new BrokerTrouble(untimely, RENEW);
  const certificate = hasCertificate ? 'refuse the client certificate' : 'want a client certificate';
  const causes = [
    ...(isTls ? ['not speak TLS on this port', certificate] : ['expect TLS or another scheme on this port']),
    ...(hasWill ? ['take no retained messages or no QoS 1'] : []),
  ];
  return new BrokerTrouble(
    `it closed the connection without an answer; it may ${causes.join(', or ')}`,
    `${CHECK_PORT}. The broker's log may say more`,
    false,
  );
}
