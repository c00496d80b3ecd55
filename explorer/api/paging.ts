export interface Page<T> {
  nodes: T[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

/** The items of `first` and of the pages after it, until `isEnough` says so of those read. */
export async function readPages<T>(
  first: Page<T>,
  next: (after: string | null) => Promise<Page<T>>,
  isEnough: (items: T[]) => boolean = () => false,
): Promise<T[]> {
  const items = [...first.nodes];
  for (let page = first; page.pageInfo.hasNextPage && !isEnough(items); items.push(...page.nodes)) {
    page = await next(page.pageInfo.endCursor);
  }
  return items;
}
