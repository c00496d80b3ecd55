import { BlockList, isIP } from 'node:net';
import { badInput, FirmTrussError, quote } from '../../src/core/error.js';
import type { Environment } from '../environment.js';
import { LONGEST_SECONDS, listSetting, numberSetting, switchSetting } from '../settings.js';
import { type NamedToken, readTokensFile, tokenSetting } from './tokens.js';

/** The limits on a request, each with its setting and its default. The service has those on a search. */
export const REQUEST_LIMITS = {
  bodyMegabytes: ['FIRMTRUSS_MAX_BODY_MB', 16],
  queryKilobytes: ['FIRMTRUSS_MAX_QUERY_KB', 1024],
  depth: ['FIRMTRUSS_MAX_DEPTH', 20],
  aliases: ['FIRMTRUSS_MAX_ALIASES', 250],
  fields: ['FIRMTRUSS_MAX_FIELDS', 2500],
  cost: ['FIRMTRUSS_MAX_COST', 1_000_000],
  uploadMegabytes: ['FIRMTRUSS_MAX_UPLOAD_MB', 1024],
  unpackedMegabytes: ['FIRMTRUSS_MAX_UNPACKED_MB', 4096],
} as const satisfies Record<string, readonly [string, number]>;

export type RequestLimits = { readonly [Name in keyof typeof REQUEST_LIMITS]: number };

export const MEGABYTE = 2 ** 20;

export interface ServerSettings {
  readonly host: string;
  readonly port: number;
  readonly token: string | undefined;
  readonly readToken: string | undefined;
  /** Undefined where there is no tokens file. */
  readonly namedTokens: readonly NamedToken[] | undefined;
  readonly readOnly: boolean;
  /** In lower case, without ports. `*` stands for any. */
  readonly allowedHosts: ReadonlySet<string>;
  /** As browsers write them. `*` stands for any. */
  readonly allowedOrigins: ReadonlySet<string>;
  readonly sandbox: boolean;
  readonly drainSeconds: number;
  readonly queryCacheMegabytes: number;
  readonly limits: RequestLimits;
}

export function readServerSettings(env: Environment, allowUnauthenticated = false): ServerSettings {
  const host = env.HOST?.trim().replace(/^\[(.*)\]$/, '$1') || '127.0.0.1';
  const [token, readToken] = [tokenSetting(env, 'FIRMTRUSS_TOKEN'), tokenSetting(env, 'FIRMTRUSS_READ_TOKEN')];
  if (token && token === readToken) throw badInput('FIRMTRUSS_READ_TOKEN must differ from FIRMTRUSS_TOKEN.');
  const namedTokens = readTokensFile(env);
  const allowedOrigins = new Set(listSetting(env, 'FIRMTRUSS_ALLOWED_ORIGINS').map(allowedOrigin));
  if (!token && !readToken && !namedTokens && !allowUnauthenticated) {
    const remedy = 'Set FIRMTRUSS_TOKEN, or run `firmtruss serve --allow-unauthenticated`.';
    if (!isLoopback(host)) {
      throw badInput(`HOST is ${quote(host)}, so other machines could read and change every graph. ${remedy}`);
    }
    if (allowedOrigins.has('*')) {
      throw badInput(`FIRMTRUSS_ALLOWED_ORIGINS has *, so any web page could read and change every graph. ${remedy}`);
    }
  }
  const limits = Object.entries(REQUEST_LIMITS).map(([name, [setting, byDefault]]) => [
    name,
    numberSetting(env, setting) ?? byDefault,
  ]);
  return {
    host,
    port: numberSetting(env, 'PORT', { least: 0, most: 65_535 }) ?? 4000,
    token,
    readToken,
    namedTokens,
    readOnly: switchSetting(env, 'FIRMTRUSS_READ_ONLY') ?? false,
    allowedHosts: new Set([host.toLowerCase(), ...listSetting(env, 'FIRMTRUSS_ALLOWED_HOSTS').map(allowedHost)]),
    allowedOrigins,
    sandbox: switchSetting(env, 'FIRMTRUSS_SANDBOX') ?? true,
    drainSeconds:
      numberSetting(env, 'FIRMTRUSS_DRAIN_SECONDS', { least: 0, most: LONGEST_SECONDS, fractions: true }) ?? 20,
    queryCacheMegabytes: numberSetting(env, 'FIRMTRUSS_QUERY_CACHE_MB', { least: 0, fractions: true }) ?? 8,
    limits: Object.fromEntries(limits),
  };
}

/** `what` says what there is too much of. */
export function overLimit(limits: RequestLimits, limit: keyof RequestLimits, what: string): FirmTrussError {
  const [setting] = REQUEST_LIMITS[limit];
  const unit = /_([KM]B)$/.exec(setting)?.[1];
  const amount = unit ? `${limits[limit]} ${unit}` : limits[limit];
  return new FirmTrussError('LIMIT_EXCEEDED', `${what}, and the limit is ${amount} (${setting}).`);
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host.toLowerCase() === 'localhost' : LOOPBACK.check(host, family === 4 ? 'ipv4' : 'ipv6');
}

/** The name or address in a Host header, without port and brackets. */
export function hostNameOf(header: string): string | undefined {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(header);
  return (match?.[1] ?? match?.[2])?.toLowerCase();
}

function allowedHost(text: string): string {
  const name = text === '*' || isIP(text) ? text.toLowerCase() : hostNameOf(text);
  if (name) return name;
  throw badInput(`FIRMTRUSS_ALLOWED_HOSTS has ${quote(text)}. Give host names, such as graphs.example.org, or *.`);
}

function allowedOrigin(text: string): string {
  if (text === '*') return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
  throw badInput(`FIRMTRUSS_ALLOWED_ORIGINS has ${quote(text)}. Give origins, such as https://app.example.org, or *.`);
}
