/** Imports files through a stack's service, as the `import` command does. */
export async function importFiles({ service }, graph, paths, { attributes, read, ...options } = {}) {
  const file = (path) => ({ path, name: path });
  const { ended } = await service.changes.import({
    graph,
    files: paths.map(file),
    read: { ...read, attributes: attributes && file(attributes) },
    options: { replace: false, force: false, index: true, ...options },
  });
  const failure = await ended;
  if (failure) throw failure;
}
