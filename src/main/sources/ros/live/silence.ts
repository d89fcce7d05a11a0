import type { Finding } from '../../../../shared/result';
import type { Topic } from '../../../formats/recording';
import type { Feed } from './feed';
import type { LiveSource } from './live-source';

/** Hello Robot warns that its lidars may pause for a moment. */
export const SILENT_MS = 3000;
const CLOCK_GAP_S = 1;
const JUMP_SHOWN_MS = 30_000;

const error = (code: string, message: string, advice: string): Finding => ({
  code,
  severity: 'error',
  message,
  advice,
});
const warning = (code: string, message: string, advice: string): Finding => ({
  code,
  severity: 'warning',
  message,
  advice,
});

export const missingPackage = ({ type, definition }: Topic): string | undefined =>
  definition ? undefined : `this ROS 2 install lacks the message package ${type.split('/')[0]}`;

const isSilent = (feed: Feed): boolean => performance.now() - feed.heardMs > SILENT_MS;

/** Everything that used to stream has stopped. */
export function allSilent(feeds: Iterable<Feed>): boolean {
  const streams = [...feeds].filter(({ rateHz }) => rateHz !== null && rateHz > 1);
  return streams.length > 0 && streams.every(isSilent);
}

function neverHeard({ link }: LiveSource, { topic: { name }, isLatched }: Feed): Finding[] {
  const publishers = link.graph.topics.find((topic) => topic.name === name)?.publishers ?? [];
  if (isLatched && publishers.some(({ latched }) => !latched)) {
    const message = `${name} is published as volatile, so what was sent before Boresight joined is gone.`;
    return [warning('qos-volatile', message, 'Restart its publisher while connected, or make it transient local.')];
  }
  if (publishers.some(({ reliable }) => !reliable)) {
    const message = `${name} is published as best effort, and nothing has arrived. One lost packet loses a whole message.`;
    return [
      warning('qos-best-effort', message, 'Use a cable, raise net.core.rmem_max, or make the publisher reliable.'),
    ];
  }
  // robot_state_publisher has nothing to say on /tf if every joint is fixed.
  if (/\/tf(_static)?$/.test(name)) return [];
  const message = `${name} has a publisher whose QoS is matched, but it sends nothing.`;
  return [warning('silent-topic', message, `Check the sensor and the log of ${publishers[0]?.node ?? 'its node'}.`)];
}

function aboutFeed(live: LiveSource, feed: Feed): Finding[] {
  const {
    topic: { name },
    clockGapS: gapS = 0,
    jump,
  } = feed;
  const refusal = live.link.problemOf(name);
  if (refusal)
    return [
      error(
        'subscription-refused',
        `${name} cannot be subscribed: ${refusal}`,
        'Build its message package again, then reconnect.',
      ),
    ];
  if (feed.count === 0) return isSilent(feed) ? neverHeard(live, feed) : [];
  if (isSilent(feed) && (feed.rateHz ?? 0) > 1)
    return [warning('silent-topic', `${name} has fallen silent.`, 'Check the sensor and its driver.')];
  if (jump && performance.now() - jump.atMs < JUMP_SHOWN_MS) {
    const advice = 'A bag may have looped, or a clock was set. Capture again once time runs steadily.';
    return [warning('time-jumped-back', `Time on ${name} jumped back by ${jump.backS.toFixed(1)} s.`, advice)];
  }
  if (Math.abs(gapS) < CLOCK_GAP_S) return [];
  const message = `The stamps of ${name} are ${Math.abs(gapS).toFixed(Math.abs(gapS) < 10 ? 1 : 0)} s ${gapS > 0 ? 'behind' : 'ahead of'} this computer's clock.`;
  return [
    warning(
      'clock-gap',
      message,
      'Synchronise the clocks with chrony or PTP. A bag or a simulation keeps a time of its own, and an overloaded computer lags.',
    ),
  ];
}

function aboutAbsent(live: LiveSource, name: string): Finding {
  const topic = live.link.topics().find((other) => other.name === name);
  const lack = topic && missingPackage(topic);
  if (lack)
    return error(
      'missing-package',
      `${name} cannot be read: ${lack}.`,
      'Install it or build it in the workspace, then reconnect.',
    );
  return warning('no-publisher', `No node publishes ${name}.`, 'Start its driver.');
}

/** Why data does not arrive, or cannot be trusted. Empty while all is well. */
export function explainSilence(live: LiveSource): Finding[] {
  const { downReason, graph, target } = live.link;
  if (downReason) return [error('link-down', downReason, 'Reconnecting. What was captured so far is kept.')];
  if (allSilent(live.feeds.values())) {
    return [
      error(
        'network-silent',
        'Nothing arrives any more.',
        'Check the cable or Wi-Fi, and that the robot is on. Data resumes by itself; motion does not.',
      ),
    ];
  }
  if (graph.nodes.length === 0) {
    const advice =
      "Use the robot's ROS_DOMAIN_ID and RMW_IMPLEMENTATION. Both computers must be on one network that passes multicast, with ROS_LOCALHOST_ONLY off.";
    return [error('empty-domain', `No other node is on domain ${target.domainId}.`, advice)];
  }
  const absent = live.wanted().filter((name) => !live.feeds.has(name));
  return [
    ...absent.map((name) => aboutAbsent(live, name)),
    ...[...live.feeds.values()].flatMap((feed) => aboutFeed(live, feed)),
  ];
}
