import { z } from 'zod';

/** One thing the window may ask for. */
export interface Request<Input extends z.ZodType = z.ZodType, Reply = unknown> {
  input: Input;
  /** Exists only as a type. */
  reply?: [Reply];
}

export const NOTHING = z.void();

/** A request whose only effect is a new state. */
export const command = <Input extends z.ZodType>(input: Input): Request<Input, void> => ({ input });

/** A request with an answer: `query<Reply>()(schema)`. */
export const query =
  <Reply>() =>
  <Input extends z.ZodType>(input: Input): Request<Input, Reply> => ({ input });

export type ReplyOf<Declared extends Request> = NonNullable<Declared['reply']>[0];

/** What main must supply for a group of requests. */
export type Handlers<Group extends Record<string, Request>> = {
  [Name in keyof Group]: (
    input: z.output<Group[Name]['input']>,
  ) => ReplyOf<Group[Name]> | Promise<ReplyOf<Group[Name]>>;
};
