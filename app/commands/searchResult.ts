import type { Firmness } from '../../src/firmtruss/skyline.js';
import { counted, figure, listed, printable } from '../../src/formats/report.js';
import type { Search } from '../../src/library/answer.js';
import type { Group } from '../../src/library/group.js';
import { keyList } from './table.js';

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
    `Members: ${keyList(community.vertexKeys)}`,
    `Layers: ${listed(community.layers.map(({ name, edgeCount }) => `${name} (${figure(edgeCount)})`))}`,
    `Measures: ${measures({ 'query distance': queryDistance, diameter, density, modularity, homophily })}`,
    ...(within ? [`Peeled from the ${within.toLowerCase()} FirmTruss.`] : []),
    ...(community.compare ? [`Against the given group: ${measures({ ...community.compare })}`] : []),
    ...(community.explain ?? []).map(({ verdict, message }) => `${verdict}: ${message}`),
  ];
  return lines.map(printable).join('\n');
}

/** What `firmtruss search --group --json` prints. */
export function groupResultOf(group: Group, asked: { compare?: string[] }) {
  const { vertexCount, vertexKeys, members, connected, core } = group;
  // A community's methods fall away in JSON, which leaves its counts, keys and layers.
  return {
    group: {
      vertexCount,
      vertexKeys,
      members,
      connected,
      core,
      compare: asked.compare && group.compare(asked.compare),
    },
  };
}

export function describeGroup({ group }: ReturnType<typeof groupResultOf>): string {
  const { vertexCount, members, connected, core, compare } = group;
  const size = counted(vertexCount, 'vertex', 'vertices');
  const lines = [
    connected ? `A group of ${size}` : `The query's vertices have no group in common. Their own groups have ${size}.`,
    `Members, closest first: ${keyList(members.map(({ key }) => key))}`,
    core
      ? `Core, a (${core.k}, ${core.lambda})-FirmTruss: ${keyList(core.vertexKeys)}`
      : 'Core: no FirmTruss lies near.',
    ...(compare ? [`Against the given group: ${measures({ ...compare })}`] : []),
  ];
  return lines.map(printable).join('\n');
}

export function points(values: readonly Firmness[]): string {
  return values.map(({ k, lambda }) => `(${k}, ${lambda})`).join(' ');
}

function measures(values: Record<string, number | null | undefined>): string {
  return Object.entries(values)
    .flatMap(([name, value]) => (value == null ? [] : `${name} ${Number(value.toPrecision(4))}`))
    .join(', ');
}
