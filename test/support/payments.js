// A made-up ring of accounts that pay each other in two quarters. Dov leaves after the first, and Eli and Fay join.
import { USER_ERRORS } from './stack.js';

const NAMES = { ana: 'Ana Reyes', bo: 'Bo Lind', cy: 'Cy Okafor', dov: 'Dov Marsh', eli: 'Eli Tan', fay: 'Fay Novak' };
export const FIRST_QUARTER = ['ana', 'bo', 'cy', 'dov'];
export const SECOND_QUARTER = ['ana', 'bo', 'cy', 'eli', 'fay'];

/** Each pays all who come after, in one of three months, so that few triangles lie within a month. */
function paymentsAmong(keys, firstMonth) {
  return keys.flatMap((from, i) =>
    keys.slice(i + 1).map((to, j) => ({ from, to, on: `2024-0${firstMonth + ((i + j) % 3)}-15`, amount: 100 + i })),
  );
}

export function pay(other, payments) {
  return other.run(
    `UNWIND $payments AS payment
    MERGE (from:Account {id: payment.from}) MERGE (to:Account {id: payment.to})
    CREATE (from)-[:PAID {on: date(payment.on), amount: payment.amount}]->(to)`,
    { payments },
  );
}

export async function linkPayments(stack, other) {
  await pay(other, [...paymentsAmong(FIRST_QUARTER, 1), ...paymentsAmong(SECOND_QUARTER, 4)]);
  await other.run('MATCH (account:Account) SET account.name = $names[account.id]', { names: NAMES });
  await other.run(`CREATE (phone:Device {serial: 'A-17'})
    WITH phone MATCH (account:Account) WHERE account.id IN ['ana', 'bo'] CREATE (account)-[:USED]->(phone)`);
  const layers = [{ types: ['PAID'] }, { types: ['USED'], through: 'Device' }];
  await stack.mutate(`mutation ($input: GraphLinkInput!) { graphLink(input: $input) { ${USER_ERRORS} } }`, {
    input: { name: 'payments', label: 'Account', keyProperty: 'id', nameProperty: 'name', layers },
  });
}
