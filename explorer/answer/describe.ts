import { labelOf } from '../api/vertices.js';
import { exponentText, firmness, listed } from '../parts/words.js';
import { isEarlier, periodName } from '../state/period.js';
import type { Picture } from '../state/picture.js';
import type { View } from '../state/view.js';

const TITLES = {
  group: 'Group',
  closest: 'Closest community',
  maximal: 'Whole community',
  attributed: 'Attributed community',
};

/** What the answer is, in a few words. */
export function answerName({ kind, period }: View, { members, query }: Picture): string {
  const names = members.filter(({ key }) => query.includes(key)).map(labelOf);
  return `${TITLES[kind]} of ${listed(names, 3)}${period ? `, ${periodName(period)}` : ''}`;
}

/** All else that a reader of the drawing needs, to know what was searched. */
export function searchDetails(view: View, { found: { exact, isGroup } }: Picture): string {
  const details = [
    `Graph ${view.graph}`,
    exact && `${isGroup ? 'core at ' : ''}${firmness(exact)}`,
    view.kind === 'attributed' && `p = ${exponentText(view.p)}`,
    view.layers && `searched in ${listed(view.layers, 5)}`,
    comparisonName(view),
  ];
  return details.filter(Boolean).join(' · ');
}

export function comparisonName({ period, versus, saved }: View): string | null {
  if (!period || !versus) return saved && `Since “${saved}” was saved`;
  const [earlier, later] = isEarlier(versus, period) ? [versus, period] : [period, versus];
  return `${periodName(earlier)} → ${periodName(later)}`;
}
