import { ApiError, codeOf } from '../../api/client.js';

/** The words on the controls, by the names that the API and its messages give them. */
export const CONTROLS = {
  keyProperty: 'Unique key',
  nameProperty: 'Name to show',
  nameProperties: 'Name to show',
  attributeProperties: 'Compared in attributed search',
  shownProperties: 'Properties to show',
  name: 'Layer name',
  types: 'Relationship types',
  path: 'a path',
  through: 'Shared node',
  maxShared: 'Skip if shared by over',
  minShared: 'Must share at least',
  minCount: 'Times, at least',
  minSum: 'Require a total',
  overlap: 'Only at the same time',
  splitBy: 'Split into layers by',
  splitEvery: 'One layer for each',
  dateFormat: 'Date format',
  on: 'Of',
  where: 'Add a condition',
};

/** A message that names the form's controls, in place of the API's fields. */
export function inFormWords(message: string): string {
  return message.replace(/`(\w+)`/g, (all, field) =>
    Object.hasOwn(CONTROLS, field) ? `“${CONTROLS[field as keyof typeof CONTROLS]}”` : all,
  );
}

export function errorInFormWords(error: Error | undefined): Error | undefined {
  const message = inFormWords(error?.message ?? '');
  return !error || message === error.message ? error : new ApiError(codeOf(error), message);
}
