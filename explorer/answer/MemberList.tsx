import { useMemo, useState } from 'preact/hooks';
import { labelOf } from '../api/vertices.js';
import { VertexFinder } from '../parts/VertexFinder.js';
import { number } from '../parts/words.js';
import type { Picture } from '../state/useAnswer.js';
import type { Change, View } from '../state/view.js';

const PAGE = 100;

/** The drawing's vertices for the keyboard: the list is one tab stop, and the arrow keys move within it. */
export function MemberList({ picture, view, change }: { picture: Picture; view: View; change: Change }) {
  const [count, setCount] = useState(PAGE);
  const ranked = useMemo(() => rank(picture), [picture]);
  const listed = ranked.slice(0, count);
  const selected = view.selected.length === 1 ? listed.find(({ key }) => key === view.selected[0]) : undefined;

  function onKeyDown(event: KeyboardEvent) {
    const item = (event.target as Element).closest('li');
    const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    next?.querySelector('button')?.focus();
  }

  return (
    <section aria-label="Members">
      <div class="row">
        <h2>
          Members <span>{number(picture.community.vertexCount)}</span>
        </h2>
        <small class="push">links</small>
      </div>
      <VertexFinder
        graph={view.graph}
        label="Ask why a vertex is in or out"
        placeholder="Missing someone? Ask why"
        onPick={({ key }) => change({ selected: [key] })}
      />
      <ul class="members" onKeyDown={onKeyDown}>
        {listed.map((member) => (
          <li key={member.key}>
            <button
              type="button"
              tabIndex={member === (selected ?? listed[0]) ? 0 : -1}
              aria-current={member === selected}
              onClick={() => change({ selected: member === selected ? [] : [member.key] })}
            >
              <span class="name">{labelOf(member)}</span>
              {member.isQuery && <span class="diamond" role="img" aria-label="query vertex" />}
              {picture.links.length === picture.community.linkCount && <small>{number(member.degree)}</small>}
            </button>
          </li>
        ))}
      </ul>
      {count < ranked.length && (
        <button type="button" class="link" onClick={() => setCount(count + PAGE)}>
          List more
        </button>
      )}
    </section>
  );
}

/** Query vertices first, and then by links within the community. */
function rank({ members, links, query }: Picture) {
  const ranked = members.map((member) => ({ ...member, degree: 0, isQuery: query.includes(member.key) }));
  for (const { from, to } of links) {
    ranked[from].degree++;
    ranked[to].degree++;
  }
  return ranked.sort((a, b) => Number(b.isQuery) - Number(a.isQuery) || b.degree - a.degree);
}
