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
      selector: 'node.core',
      style: {
        'background-color': theme.core,
        'underlay-color': theme.accent,
        'underlay-shape': 'ellipse',
        'underlay-opacity': 0.22,
        'underlay-padding': (node: NodeSingular) => node.data('size') / 3,
      },
    },
    { selector: 'node.joined', style: { 'background-color': theme.good } },
    { selector: 'node.left', style: { 'background-color': theme.bad } },
    {
      selector: 'node.rim, node.absent',
      style: {
        'background-color': theme.canvas,
        'border-color': (node: NodeSingular) =>
          node.hasClass('joined') ? theme.good : node.hasClass('left') ? theme.bad : theme.vertex,
        'border-width': (node: NodeSingular) => Math.max(1.5, node.data('size') / 8),
      },
    },
    { selector: 'node.absent', style: { 'border-style': 'dashed' } },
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
    {
      selector: 'node.selected, node.pointed',
      style: { 'outline-color': theme.accent, 'outline-width': 3, 'z-index': 3 },
    },
    { selector: 'node.faded', style: { opacity: 0.25, 'underlay-opacity': 0 } },
    { selector: 'node.query', style: { opacity: 1, 'underlay-opacity': 0.35 } },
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
    { selector: 'edge.absent', style: { 'curve-style': 'straight', 'line-style': 'dashed' } },
    { selector: 'edge.faded', style: { 'line-opacity': 0.13 } },
    {
      selector: 'edge.lit',
      style: { width: (edge: EdgeSingular) => Math.max(1.4, edge.data('width')), 'line-opacity': 0.9, 'z-index': 1 },
    },
  ];
}
