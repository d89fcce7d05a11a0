import { InputError } from '../../../../shared/errors';
import type { RosLink } from '../link';
import { TYPES } from './profiles';

export type Parameter = boolean | number | string | string[];

export interface ParameterValue {
  type: number;
  bool_value?: boolean;
  double_value?: number;
  string_value?: string;
  string_array_value?: string[];
}

/** By rcl_interfaces' ParameterType. */
const FIELDS = { 1: 'bool_value', 3: 'double_value', 4: 'string_value', 9: 'string_array_value' } as const;

export function toParameterValue(value: Parameter): ParameterValue {
  const type = Array.isArray(value) ? 9 : typeof value === 'string' ? 4 : typeof value === 'number' ? 3 : 1;
  return { type, [FIELDS[type]]: value };
}

export const fromParameterValue = (value?: ParameterValue): Parameter | undefined =>
  value && value.type in FIELDS ? value[FIELDS[value.type as keyof typeof FIELDS]] : undefined;

/** Undefined if the node has no such parameter. */
export async function getParameter(link: RosLink, node: string, name: string): Promise<Parameter | undefined> {
  const request = { names: [name] };
  const { values } = await link.call<{ values: ParameterValue[] }>(
    `${node}/get_parameters`,
    TYPES.getParameters,
    request,
  );
  return fromParameterValue(values[0]);
}

export async function setParameter(link: RosLink, node: string, name: string, value: Parameter): Promise<void> {
  type Response = { results: { successful: boolean; reason: string }[] };
  const request = { parameters: [{ name, value: toParameterValue(value) }] };
  const [result] = (await link.call<Response>(`${node}/set_parameters`, TYPES.setParameters, request)).results;
  if (!result?.successful)
    throw new InputError(`${node} refused to set ${name} to ${value}. ${result?.reason ?? ''}`.trim());
}
