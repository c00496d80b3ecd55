import cytoscape, { type Core, type ElementDefinition, type NodeSingular, type Position } from 'cytoscape';
import { affinityScale, type Picture } from '../state/picture.js';
import { type Colours, readTheme } from './colours.js';
import { clamp, edgeMaker, idOf, nodesOf } from './elements.js';
import { paintLabels, rankSides } from './labels.js';
import { type Legend, paintLegend } from './legend.js';
import { type Line, type Lines, MOST_LINKS } from './lines.js';
import { spread } from './spread.js';
import { styleOf } from './style.js';

const EDGES_PER_TURN = 250;
const MOST_SPARE_LINES = 400;
const DARK = matchMedia('(prefers-color-scheme: dark)');

/** A picture on a Cytoscape canvas, with its names on a second canvas above it. Positions are pixels at zoom 1. */
export class Scene {
  private readonly cy: Core;
  private readonly resizes = new ResizeObserver(() => (this.isMoved ? this.cy.resize() : this.fit()));
  /** The user has zoomed or panned since the last fit. */
  private isMoved = false;
  private theme = readTheme();
  private picture?: Picture;
  private positions = new Map<string, Position>();
  private lines?: Lines;
  private edgesOf: (line: Line) => ElementDefinition[] = () => [];
  private selected: string[] = [];
  private labelled: NodeSingular[] = [];

  constructor(container: HTMLElement, labels: HTMLCanvasElement, onSelect: (keys: string[]) => void) {
    const options = { minZoom: 0.4, maxZoom: 12, autounselectify: true, boxSelectionEnabled: false };
    const cy = cytoscape({ container, style: styleOf(this.theme), ...options });
    this.cy = cy;
    cy.on('tap', ({ target }) => {
      const nodes: NodeSingular[] =
        target === cy ? [] : target.isNode() ? [target] : [target.source(), target.target()];
      onSelect(nodes.map((node) => node.data('key')));
    });
    cy.on('mouseover mouseout', 'node', ({ target, type }) => {
      target.toggleClass('pointed', type === 'mouseover');
      container.style.cursor = type === 'mouseover' ? 'pointer' : '';
      this.rankLabels();
    });
    cy.on('viewport', () => {
      this.isMoved = true;
    });
    cy.on('render', () =>
      paintLabels(sized(labels, cy.width(), cy.height(), devicePixelRatio), cy, this.labelled, this.theme),
    );
    DARK.addEventListener('change', this.restyle);
    this.resizes.observe(container);
  }

  destroy(): void {
    this.lines = undefined;
    DARK.removeEventListener('change', this.restyle);
    this.resizes.disconnect();
    this.cy.destroy();
  }

  /** Adds the edges a few at a time, so that the page keeps answering. Resolves to false if a later call took over. */
  async show(picture: Picture, lines: Lines, colours: Colours): Promise<boolean> {
    const { cy } = this;
    const turn = { ...lines };
    this.lines = turn;
    if (picture === this.picture) cy.edges().remove();
    else this.placeMembers(picture);
    this.edgesOf = edgeMaker(picture, lines, colours);
    for (let start = 0; start < lines.drawn.length; start += EDGES_PER_TURN) {
      if (start > 0) await new Promise((resolve) => setTimeout(resolve));
      if (this.lines !== turn) return false;
      cy.add(lines.drawn.slice(start, start + EDGES_PER_TURN).flatMap(this.edgesOf));
    }
    this.select(this.selected);
    return true;
  }

  /** Brings out a vertex with its links, or one link. */
  select(keys: string[]): void {
    const { cy, picture, lines } = this;
    this.selected = keys;
    if (!picture || !lines) return;
    cy.batch(() => {
      cy.edges('.spare').remove();
      cy.elements().removeClass('selected faded lit');
      const nodes = cy.nodes().filter((node) => keys.includes(node.data('key')));
      if (nodes.empty() || nodes.length < keys.length) return;
      const members: number[] = nodes.map((node) => node.data('member'));
      const spare = lines.spare.filter(({ link }) => {
        const { from, to } = picture.links[link];
        return members.every((member) => member === from || member === to);
      });
      cy.add(spare.slice(0, MOST_SPARE_LINES).flatMap(this.edgesOf)).addClass('spare');
      const edges = nodes.length === 1 ? nodes.connectedEdges() : nodes.edgesWith(nodes);
      cy.elements().not(edges.union(edges.connectedNodes()).union(nodes)).addClass('faded');
      nodes.addClass('selected');
      edges.addClass('lit');
    });
    this.rankLabels();
  }

  fit(): void {
    this.arrange();
    this.cy.viewport({ zoom: 1, pan: { x: 0, y: 0 } });
    this.isMoved = false;
  }

  zoomBy(factor: number): void {
    const { cy } = this;
    cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
  }

  panBy(x: number, y: number): void {
    this.cy.panBy({ x, y });
  }

  /** What is in view above its legend, as a PNG of twice the size. */
  async image(legend: Legend): Promise<Blob> {
    const { cy, theme } = this;
    const drawn = await createImageBitmap(await cy.png({ output: 'blob-promise', scale: 2, bg: theme.canvas }));
    const [width, height] = [cy.width(), cy.height()];
    const canvas = document.createElement('canvas');
    const legendHeight = paintLegend(sized(canvas, width, 1, 1), legend, width, theme);
    const context = sized(canvas, width, height + legendHeight, 2);
    Object.assign(context, { fillStyle: theme.canvas }).fillRect(0, 0, width, height + legendHeight);
    context.drawImage(drawn, 0, 0, width, height);
    paintLabels(context, cy, this.labelled, theme);
    context.translate(0, height);
    paintLegend(context, legend, width, theme);
    return new Promise((resolve, reject) =>
      canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The browser could not make the image.')))),
    );
  }

  private readonly restyle = () => {
    this.theme = readTheme();
    this.cy.style(styleOf(this.theme));
  };

  private placeMembers(picture: Picture): void {
    // What the user has zoomed in on stays in view while the data changes.
    const isSameQuestion = picture.question === this.picture?.question;
    this.picture = picture;
    this.cy.elements().remove();
    this.cy.add(nodesOf(picture));
    this.rankLabels();
    if (isSameQuestion) this.arrange();
    else this.fit();
  }

  private arrange(): void {
    const { cy, picture } = this;
    cy.resize();
    if (!picture) return;
    const positions = spread(picture, cy.width(), cy.height(), this.positions);
    this.positions = positions;
    const positionOf = (member: number) => positions.get(picture.members[member].key) as Position;
    const neighbours = new Map(picture.placed.map(({ member }) => [member, [] as Position[]]));
    for (const link of picture.linkOrder.slice(0, MOST_LINKS)) {
      const { from, to } = picture.links[link];
      neighbours.get(from)?.push(positionOf(to));
      neighbours.get(to)?.push(positionOf(from));
    }
    const size = clamp(Math.sqrt((cy.width() * cy.height()) / positions.size) / 4, 5, 20);
    const scaled = affinityScale(picture);
    const topDegree = Math.max(1, ...picture.placed.map(({ degree }) => degree));
    cy.batch(() => {
      for (const { member, degree } of picture.placed) {
        const node = cy.getElementById(idOf(member));
        const { affinity, absent } = picture.members[member];
        const share =
          affinity === undefined ? 0.6 + 0.7 * Math.sqrt(degree / topDegree) : 0.55 + 0.75 * scaled(affinity);
        const grown = size * (absent ? 0.8 : share);
        node.data('size', node.hasClass('query') ? Math.max(18, 1.5 * size) : grown);
        node.position(positionOf(member));
        rankSides(node, neighbours.get(member) ?? []);
      }
    });
  }

  private rankLabels(): void {
    const nodes = this.cy.nodes().toArray();
    const marked = ['pointed', 'selected', 'query'].flatMap((mark) => nodes.filter((node) => node.hasClass(mark)));
    const claim = (node: NodeSingular) => Number(node.is('.joined, .left')) * 2 + Number(node.hasClass('core'));
    const others = nodes
      .filter((node) => !node.hasClass('faded'))
      .sort((a, b) => claim(b) - claim(a) || b.data('degree') - a.data('degree'));
    this.labelled = [...new Set([...marked, ...others])];
  }
}

/** Clears the canvas, and gives it `scale` pixels for each unit. */
function sized(canvas: HTMLCanvasElement, width: number, height: number, scale: number): CanvasRenderingContext2D {
  Object.assign(canvas, { width: width * scale, height: height * scale });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(scale, scale);
  return context;
}
