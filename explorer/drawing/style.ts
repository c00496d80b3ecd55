import type { EdgeSingular, NodeSingular, StylesheetJson } from 'cytoscape';
import type { Theme } from './colours.js';

export function styleOf(theme: Theme): StylesheetJson {
  return [
    {
      selector: 'node',
      style: {
        width: 'data(size)',
        height: 'data(size)',
        'background-color': theme.vertex,
        'border-color': theme.canvas,
        'border-width': (node: NodeSingular) => node.data('size') / 9,
        'overlay-opacity': 0,
      },
    },
    {
      selector: 'node.query',
      style: {
        shape: 'diamond',
        'background-color': theme.ink,
        'underlay-color': theme.accent,
        'underlay-shape': 'ellipse',
        'underlay-opacity': 0.35,
        'underlay-padding': 4,
        'z-index': 2,
      },
    },
    { selector: 'node.selected, node.pointed', style: { 'background-color': theme.accent, 'z-index': 3 } },
    { selector: 'node.faded', style: { 'background-opacity': 0.25 } },
    { selector: 'node.query', style: { 'background-opacity': 1 } },
    {
      selector: 'edge',
      style: {
        'curve-style': 'haystack',
        width: 'data(width)',
        'line-color': (edge: EdgeSingular) => edge.data('colour') ?? theme.merged,
        'line-opacity': (edge: EdgeSingular) => edge.data('opacity'),
        'overlay-opacity': 0,
      },
    },
    { selector: 'edge.strand', style: { 'curve-style': 'bezier', 'control-point-step-size': 7 } },
    { selector: 'edge.faded', style: { 'line-opacity': 0.13 } },
    {
      selector: 'edge.lit',
      style: { width: (edge: EdgeSingular) => Math.max(1.4, edge.data('width')), 'line-opacity': 0.9, 'z-index': 1 },
    },
  ];
}
