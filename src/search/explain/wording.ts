import { quote } from '../../core/error.js';
import type { Firmness } from '../../firmtruss/skyline.js';
import type { BestLink } from './bestLink.js';

export interface Explanation {
  readonly verdict: 'MEMBER' | 'NOT_IN_FIRMTRUSS' | 'NOT_CONNECTED' | 'TOO_FAR' | 'LOST_SUPPORT' | 'DISSIMILAR';
  readonly message: string;
}

export function trussName({ k, lambda }: Firmness): string {
  return `(${k}, ${lambda})-FirmTruss`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `best link, to "b", has 2 of the 3 layers needed with 4 or more triangles` */
export function describeLink({ to, firmLayers }: BestLink, { k, lambda }: Firmness): string {
  const triangles = k > 2 ? ` with ${k - 2} or more triangles` : '';
  const layers =
    firmLayers < lambda
      ? `${firmLayers} of the ${counted(lambda, 'layer')} needed${triangles}`
      : `${counted(firmLayers, 'layer')}${triangles} (${lambda} needed)`;
  return `best link, to ${quote(to)}, has ${layers}`;
}

export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}
