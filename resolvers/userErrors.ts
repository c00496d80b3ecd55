import { type ErrorCode, FirmTrussError } from '../src/core/error.js';
import type { UserError, UserErrorCode } from './generated.js';

const USER_ERROR_CODES: Partial<Record<ErrorCode, UserErrorCode>> = {
  BAD_USER_INPUT: 'INVALID',
  NOT_FOUND: 'NOT_FOUND',
  EXPIRED: 'NOT_FOUND',
  ALREADY_EXISTS: 'ALREADY_EXISTS',
  READ_ONLY: 'READ_ONLY',
  IN_USE: 'IN_USE',
};

export type Fault = UserError & Pick<FirmTrussError, 'scopedMessage'>;

/**
 * A mutation's payload: what `work` returns, or `failed` with the fault that the caller can mend.
 * `locate` turns the fault's field into the path among this mutation's arguments.
 */
export async function payload<Done extends object, Failed extends object>(
  work: () => Promise<Done>,
  failed: Failed,
  locate: (field: readonly string[]) => readonly string[] = (field) => field,
): Promise<(Done | Failed) & { userErrors: Fault[] }> {
  try {
    return { ...(await work()), userErrors: [] };
  } catch (error) {
    const code = error instanceof FirmTrussError && USER_ERROR_CODES[error.code];
    if (!code) throw error;
    const { message, scopedMessage, field } = error;
    return { ...failed, userErrors: [{ code, message, scopedMessage, field: field && locate(field) }] };
  }
}
