import { grown } from '../../graph/arrays.js';
import { bitCount, type LayerSet, lowestBit, placeOf } from './layerSet.js';
import type { Link, Triangles } from './link.js';
import type { Region } from './region.js';

/** Bit t says that triangle t counts. Filled by `countTriangles`. */
let counted = new Int32Array(8);
/** Place among the link's layers → its support there. Filled by `firmSupport`. */
let supports = new Int32Array(16);
/** Support → how many layers have it. All zeros between calls. */
let tally = new Int32Array(64);

/** The triangles that `link` closes in any of `layers`, as the region stands now. */
export function listTriangles(region: Region, link: Link, layers: LayerSet, layerCount: number): Triangles {
  let few = region.linksAt(link.from);
  let many = region.linksAt(link.to);
  if (few.size > many.size) [few, many] = [many, few];
  const sides: Link[] = [];
  for (const [neighbour, left] of few) {
    const right = many.get(neighbour);
    if (right !== undefined) sides.push(left, right);
  }
  const words = (sides.length / 2 + 31) >>> 5;
  const inLayer = new Int32Array(words * layerCount);
  let count = 0;
  let steps = 50 + 4 * few.size;
  for (let i = 0; i < sides.length; i += 2) {
    const left = sides[i];
    const right = sides[i + 1];
    const shared = markSharedLayers(layers, left.layers, right.layers, inLayer, words, count);
    steps += layers.length + shared;
    if (shared === 0) continue;
    sides[2 * count] = left;
    sides[2 * count++ + 1] = right;
  }
  sides.length = 2 * count;
  region.effort.spend(steps, 300 + 8 * sides.length + inLayer.byteLength);
  return { sides, words, inLayer };
}

/** The triangles on a link after the edit. */
export function trianglesOf(region: Region, link: Link): Triangles {
  if (link.triangles === null) {
    link.triangles = listTriangles(region, link, link.layers, link.layerCount);
    region.linksExamined++;
  }
  return link.triangles;
}

/** Which links count towards a support. */
export interface Members {
  has(link: Link): boolean;
}

/** The link's λ-th largest support, in triangles of members. It needs at least λ layers. */
export function firmSupport(region: Region, link: Link, lambda: number, members: Members): number {
  const { sides, words, inLayer } = trianglesOf(region, link);
  const { layerCount } = link;
  region.effort.spend(10 + sides.length + (inLayer.length >>> 1));
  countTriangles(sides, words, members);
  supports = grown(supports, layerCount);
  tally = grown(tally, sides.length + 1);
  let largest = 0;
  for (let place = 0; place < layerCount; place++) {
    const support = supportInRow(inLayer, place * words, words);
    supports[place] = support;
    tally[support]++;
    if (support > largest) largest = support;
  }
  let firm = largest;
  for (let layers = tally[firm]; layers < lambda; layers += tally[firm]) firm--;
  for (let place = 0; place < layerCount; place++) tally[supports[place]] = 0;
  return firm;
}

/** Right after `firmSupport` of the link: the other links of its triangles that count, in layers of enough support. */
export function supportingLinks(link: Link, enough: number): Link[] {
  const { sides, words, inLayer } = link.triangles as Triangles;
  const links: Link[] = [];
  for (let word = 0; word < words; word++) {
    let bits = 0;
    for (let place = 0; place < link.layerCount; place++) {
      if (supports[place] >= enough) bits |= inLayer[place * words + word];
    }
    for (bits &= counted[word]; bits !== 0; bits &= bits - 1) {
      const triangle = 32 * word + lowestBit(bits);
      links.push(sides[2 * triangle], sides[2 * triangle + 1]);
    }
  }
  return links;
}

/** Whether the link has enough support, in triangles of members, in one of these layers. */
export function isFirmInAny(
  region: Region,
  link: Link,
  layers: readonly number[],
  enough: number,
  members: Members,
): boolean {
  const { sides, words, inLayer } = trianglesOf(region, link);
  region.effort.spend(sides.length + layers.length * (words + link.layers.length));
  countTriangles(sides, words, members);
  return layers.some((layer) => {
    const place = placeOf(link.layers, layer);
    return place >= 0 && supportInRow(inLayer, place * words, words) >= enough;
  });
}

function supportInRow(inLayer: Int32Array, row: number, words: number): number {
  let support = 0;
  for (let word = 0; word < words; word++) support += bitCount(inLayer[row + word] & counted[word]);
  return support;
}

function countTriangles(sides: Link[], words: number, members: Members): void {
  counted = grown(counted, words);
  for (let word = 0; word < words; word++) counted[word] = 0;
  for (let triangle = 0; 2 * triangle < sides.length; triangle++) {
    if (members.has(sides[2 * triangle]) && members.has(sides[2 * triangle + 1])) {
      counted[triangle >>> 5] |= 1 << triangle;
    }
  }
}

/** Sets the triangle's bit in the row of each layer that all three sets hold, and returns the number of those. */
function markSharedLayers(
  own: LayerSet,
  left: LayerSet,
  right: LayerSet,
  inLayer: Int32Array,
  words: number,
  triangle: number,
): number {
  let shared = 0;
  for (let i = 0, l = 0, r = 0, place = 0; i < own.length; place += bitCount(own[i + 1]), i += 2) {
    while (l < left.length && left[l] < own[i]) l += 2;
    while (r < right.length && right[r] < own[i]) r += 2;
    if (l === left.length || r === right.length) break;
    if (left[l] !== own[i] || right[r] !== own[i]) continue;
    for (let bits = own[i + 1] & left[l + 1] & right[r + 1]; bits !== 0; bits &= bits - 1) {
      const below = ~bits & (bits - 1);
      inLayer[(place + bitCount(own[i + 1] & below)) * words + (triangle >>> 5)] |= 1 << triangle;
      shared++;
    }
  }
  return shared;
}
