// Tells firmtruss's own labels and types from the user's.
import { compareKeys } from '../core/names.js';
import { OWN_LABELS } from './versions/ledger.js';

export function isOwnLabel(label: string): boolean {
  return OWN_LABELS.includes(label) || label.startsWith('_FirmTruss_');
}

export function isOwnType(type: string): boolean {
  return type === 'FIRMTRUSS_MEMBER';
}

/** In order, each once. */
export function usersLabels(labels: readonly string[]): string[] {
  return [...new Set(labels)].filter((label) => !isOwnLabel(label)).sort(compareKeys);
}
