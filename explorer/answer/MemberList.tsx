import { useMemo } from 'preact/hooks';
import { labelOf } from '../api/vertices.js';
import { ButtonList } from '../parts/ButtonList.js';
import { VertexFinder } from '../parts/VertexFinder.js';
import { affinityText, number } from '../parts/words.js';
import { affinityScale, type Picture } from '../state/picture.js';
import { type Change, selection, type View } from '../state/view.js';

/** The drawing's vertices, also for the keyboard. */
export function MemberList({ picture, view, change }: { picture: Picture; view: View; change: Change }) {
  const { found, linksRead } = picture;
  const ranked = useMemo(() => rank(picture), [picture]);
  const scaled = affinityScale(picture);
  const hasCore = found.isGroup && found.exact;
  const parts: Record<string, typeof ranked> = hasCore
    ? { 'In the core': ranked.filter(({ inCore }) => inCore), 'Around it': ranked.filter(({ inCore }) => !inCore) }
    : { Members: ranked };
  return (
    <section aria-label="Members">
      <div class="row">
        <h2>
          Members <span>{number(found.vertexCount)}</span>
        </h2>
        <small class="push">{found.isGroup ? 'affinity' : 'links'}</small>
      </div>
      <VertexFinder
        graph={view.graph}
        label="Ask why a vertex is in or out"
        placeholder="Missing someone? Ask why"
        onPick={({ key }) => change({ selected: [key] })}
      />
      {Object.entries(parts)
        .filter(([, members]) => members.length > 0)
        .map(([label, members]) => (
          <div key={label}>
            {hasCore && (
              <h3 class="part">
                <span class={members[0].inCore ? 'mark core' : 'mark rim'} /> {label} <small>{members.length}</small>
              </h3>
            )}
            <ButtonList label={label} items={members} {...selection(view, change)}>
              {({ isQuery, affinity, degree, ...member }) => (
                <>
                  <span class="name">{labelOf(member)}</span>
                  {isQuery && <span class="diamond" role="img" aria-label="query vertex" />}
                  {affinity === undefined ? (
                    linksRead === found.linkCount && <small>{number(degree)}</small>
                  ) : (
                    <small class="affinity" style={{ '--share': `${100 * scaled(affinity)}%` }}>
                      {affinityText(affinity)}
                    </small>
                  )}
                </>
              )}
            </ButtonList>
          </div>
        ))}
    </section>
  );
}

/** Query vertices first, and then by affinity, or by links within the community. */
function rank({ members, links, linksRead, query }: Picture) {
  const ranked = members.map((member) => ({ ...member, degree: 0, isQuery: query.includes(member.key) }));
  for (const { from, to } of links.slice(0, linksRead)) {
    ranked[from].degree++;
    ranked[to].degree++;
  }
  return ranked
    .filter(({ absent }) => !absent)
    .sort((a, b) => Number(b.isQuery) - Number(a.isQuery) || (b.affinity ?? b.degree) - (a.affinity ?? a.degree));
}
