import type { Firmness } from '../../src/firmtruss/skyline.js';
import { counted, figure, listed, printable } from '../../src/formats/report.js';
import type { Search } from '../../src/library/answer.js';

/** What `firmtruss search --json` prints. The names are those of the GraphQL API. */
export async function resultOf(
  { community, reason, within }: Search,
  asked: { beta?: number; compare?: string[]; explain?: string[] },
) {
  if (!community) {
    const { code, message } = reason;
    return { community, reason: { code, message, alternatives: await reason.alternatives() } };
  }
  const { k, lambda, vertexCount, linkCount, edgeCount, vertexKeys, layers, queryDistance } = community;
  const explain = async (key: string) => ({ key, ...(await community.explain(key)) });
  return {
    community: {
      ...{ k, lambda, vertexCount, linkCount, edgeCount, vertexKeys, layers, queryDistance },
      diameter: community.diameter(),
      density: community.density(asked.beta),
      modularity: await community.modularity(),
      homophily: within && community.homophily(),
      compare: asked.compare && community.compare(asked.compare),
      explain: asked.explain && (await Promise.all(asked.explain.map(explain))),
    },
    reason,
    within,
  };
}

/** The same for a person: lines, without a final line break. */
export function describeResult(result: Awaited<ReturnType<typeof resultOf>> | { skyline: Firmness[] }): string {
  if ('skyline' in result) return `Strongest (k, λ) with an answer: ${points(result.skyline) || 'none'}`;
  if (!result.community) {
    const { message, alternatives } = result.reason;
    const advice = alternatives.length > 0 ? `\nThese (k, λ) have one: ${points(alternatives)}` : '';
    return `No community. ${printable(message)}${advice}`;
  }
  const { community, within } = result;
  const { queryDistance, diameter, density, modularity, homophily } = community;
  const size = [
    counted(community.vertexCount, 'vertex', 'vertices'),
    counted(community.linkCount, 'link'),
    counted(community.edgeCount, 'edge'),
  ];
  const lines = [
    `A (${community.k}, ${community.lambda})-FirmTruss: ${size.join(', ')}`,
    `Members: ${community.vertexKeys.map((key) => (/[,"]/.test(key) ? JSON.stringify(key) : key)).join(', ')}`,
    `Layers: ${listed(community.layers.map(({ name, edgeCount }) => `${name} (${figure(edgeCount)})`))}`,
    `Measures: ${measures({ 'query distance': queryDistance, diameter, density, modularity, homophily })}`,
    ...(within ? [`Peeled from the ${within.toLowerCase()} FirmTruss.`] : []),
    ...(community.compare ? [`Against the given group: ${measures({ ...community.compare })}`] : []),
    ...(community.explain ?? []).map(({ verdict, message }) => `${verdict}: ${message}`),
  ];
  return lines.map(printable).join('\n');
}

function points(values: readonly Firmness[]): string {
  return values.map(({ k, lambda }) => `(${k}, ${lambda})`).join(' ');
}

function measures(values: Record<string, number | null | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) => (value == null ? [] : `${name} ${Number(value.toPrecision(4))}`))
    .join(', ');
}
