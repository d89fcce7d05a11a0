import type { GoalOutcome } from '../protocol';
import type { Ros, ServerGoal } from './rcl';
import { report } from './report';

/** By rclnodejs' CancelResponse. */
const ACCEPT_CANCEL = 2;

/** Services and actions that main offers. Each request is passed on under a ticket, and waits for main's answer. */
export class Offers {
  readonly #waiting = new Map<number, { answer: (value: object) => void; feedback?: (value: object) => void }>();
  #lastTicket = 0;

  constructor(private readonly ros: Ros) {}

  /** Returns what withdraws it. */
  service(id: number, name: string, type: string): () => void {
    const { node } = this.ros;
    const service = node.createService(type, name, { enableTypedArray: false }, (request) =>
      this.#ask(id, ++this.#lastTicket, request),
    );
    return () => node.destroyService(service);
  }

  action(id: number, name: string, type: string): () => void {
    const { rcl, node } = this.ros;
    const { Feedback, Result } = rcl.require(type);
    const tickets = new WeakMap<ServerGoal, number>();
    const execute = async (goal: ServerGoal): Promise<object> => {
      const ticket = ++this.#lastTicket;
      tickets.set(goal, ticket);
      const feedback = (value: object): unknown => goal.isCancelRequested || goal.publishFeedback(new Feedback(value));
      const { end, result } = (await this.#ask(id, ticket, goal.request.toPlainObject(false), feedback)) as GoalOutcome;
      if (end === 'succeeded') goal.succeed();
      else if (end === 'cancelled' && goal.isCancelRequested) goal.canceled();
      else goal.abort();
      return new Result(result ?? {});
    };
    const server = new rcl.ActionServer(node, type, name, execute, undefined, undefined, (goal) => {
      report({ op: 'cancelled', ticket: tickets.get(goal) ?? 0 });
      return ACCEPT_CANCEL;
    });
    return () => server.destroy();
  }

  answer(ticket: number, value: object): void {
    this.#waiting.get(ticket)?.answer(value);
    this.#waiting.delete(ticket);
  }

  feedback(ticket: number, value: object): void {
    this.#waiting.get(ticket)?.feedback?.(value);
  }

  #ask(id: number, ticket: number, value: unknown, feedback?: (value: object) => void): Promise<object> {
    report({ op: 'asked', id, ticket, value });
    return new Promise((answer) => this.#waiting.set(ticket, { answer, feedback }));
  }
}
