// Another program flips a linked graph between two states, by single transactions.
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { clique } from '../support/graphs.js';
import { link } from '../support/linkedModels.js';
import { USER_ERRORS } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';
import { besideWriter } from '../support/writer.js';

const db = freshDatabase({ limits: { answerCacheMegabytes: 0 } });

// Either state is a chain of teams from p0 to p9, so a search takes several reads. A mix of the two breaks the chain,
// or has teams of both layers. The teams' outsiders differ, and so does who is like whom.
const STATES = ['A', 'B'];
const teamsOf = (state) =>
  [0, 3, 6].map((first) => [0, 1, 2, 3].map((i) => `p${first + i}`).concat(`${state}${first}`));
const TASTES = "SET p.taste = CASE WHEN p.id STARTS WITH 'p' OR p.id = $state + $odd THEN [1, 0] ELSE [0, 1] END";
const tastes = (label) => `WITH count(*) AS done MATCH (p:${label}) ${TASTES}`;
const parametersOf = (state) => ({
  state,
  odd: state === 'A' ? '0' : '6',
  teams: teamsOf(state),
  pairs: teamsOf(state).flatMap((team) => clique(team, [state])),
});

const MODELS = {
  direct: {
    label: 'Direct',
    layers: STATES.map((name) => ({ name, types: [name] })),
    flip: `OPTIONAL MATCH (:Direct)-[old]->() DELETE old WITH count(*) AS gone
      UNWIND $pairs AS pair MATCH (a:Direct {id: pair[0]}), (b:Direct {id: pair[1]}) CREATE (a)-[:$(pair[2])]->(b)`,
  },
  // Only properties change, so nothing tells one visit to a state from the next.
  through: {
    label: 'Member',
    layers: STATES.map((name) => ({
      name,
      types: [`IN_${name}`],
      through: 'Team',
      where: [{ on: 'Team', property: 'open', equals: true }],
    })),
    make: `UNWIND $teams AS ids CREATE (team:Team {state: $state, open: true})
      WITH team, ids MATCH (p:Member) WHERE p.id IN ids CREATE (p)-[:$('IN_' + $state)]->(team)`,
    flip: 'MATCH (team:Team) SET team.open = team.state = $state',
  },
};

const ANSWER = '{ stats { consistent } reason { code } community { vertexKeys layers { name edgeCount } } }';
const SEARCHES = {
  plain: `community(query: ["p0", "p9"], k: 4, lambda: 1) ${ANSWER}`,
  attributed: `attributedCommunity(query: ["p0", "p9"], k: 4, lambda: 1) ${ANSWER}`,
  'attributed within CLOSEST': `attributedCommunity(query: ["p0", "p9"], k: 4, lambda: 1, within: CLOSEST) ${ANSWER}`,
};

describe.each(Object.entries(MODELS))('%s layers', (name, { label, layers, make, flip }) => {
  const moveTo = (state) => db.other.run(`${flip} ${tastes(label)}`, parametersOf(state));
  const flipping = (rate, work) => besideWriter(rate, (number) => moveTo(STATES[number % 2]), work);
  const ask = async (search) => {
    const { stats, ...answer } = (await db.stack.graph(name, `found: ${search}`)).found;
    return { answer, consistent: stats.consistent };
  };
  const expected = {};
  const isOfAState = (kind, answer) => expected[kind].some((right) => isDeepStrictEqual(right, answer));

  beforeAll(async () => {
    const ids = [...new Set(STATES.flatMap(teamsOf).flat())];
    await db.other.run(`UNWIND $ids AS id CREATE (:${label} {id: id, taste: [1, 0]})`, { ids });
    // Linking wants to see every type.
    for (const state of STATES) await db.other.run(make ?? flip.slice(flip.indexOf('UNWIND')), parametersOf(state));
    await link(db.stack, { name, label, keyProperty: 'id', layers, attributeProperties: ['taste'] });
    for (const state of STATES) {
      await moveTo(state);
      for (const [kind, search] of Object.entries(SEARCHES))
        expected[kind] = [...(expected[kind] ?? []), (await ask(search)).answer];
    }
    for (const [a, b] of Object.values(expected)) {
      expect([a.reason, b.reason]).toEqual([null, null]);
      expect(a.community.vertexKeys).not.toEqual(b.community.vertexKeys);
    }
  });

  test.each([
    [5, 70],
    [50, 15],
    [200, 10],
  ])('at %d commits a second no mixed answer is called consistent', async (rate, rounds) => {
    const results = [];
    await flipping(rate, async () => {
      for (let round = 0; round < rounds * (process.env.FIRMTRUSS_TEST_ALL ? 10 : 1); round++)
        for (const [kind, search] of Object.entries(SEARCHES)) results.push({ kind, ...(await ask(search)) });
    });
    const consistent = results.filter((result) => result.consistent);
    expect(consistent.filter(({ kind, answer }) => !isOfAState(kind, answer))).toEqual([]);
    if (rate > 5) return;
    expect(consistent.length / results.length).toBeGreaterThanOrEqual(0.99);
    expect(new Set(consistent.map(({ answer }) => answer.community.layers[0].name)).size).toBe(2);
  });

  test('an index is stored of one state, and is not joined to later attributes', async () => {
    await db.stack.buildIndex(name);
    const aged = (search) => search.replace('lambda: 1', 'lambda: 1, maxAgeSeconds: 3600');
    await flipping(50, async () => {
      for (let round = 0; round < 5; round++) {
        const build = `mutation ($name: String!) { indexBuild(graph: $name) { job { id } ${USER_ERRORS} } }`;
        await db.stack.jobEnd((await db.stack.mutate(build, { name })).job.id);
        const plain = await ask(aged(SEARCHES.plain));
        // A batch from the feed may be of no single state, and its answers then say so.
        if (plain.consistent || !inject('feed')) expect(expected.plain).toContainEqual(plain.answer);
        const { answer, consistent } = await ask(aged(SEARCHES.attributed));
        if (consistent) expect(expected.attributed).toContainEqual(answer);
      }
    });
    await db.stack.mutate(`mutation ($name: String!) { graphDelete(name: $name) { ${USER_ERRORS} } }`, { name });
  });
});
