import { Broker } from "./broker.js";
import { packed } from "./messages.js";
import { topicOf, topicsOf } from "./topics.js";
import type { OpenInlet, OpenOutlet } from "./transport.js";

/** The least that brokers commonly allow. */
const MAX_MESSAGE_BYTES = 1 << 17;

export const openInlet: OpenInlet = (endpoint, deliveries) =>
  Broker.open(endpoint, {
    note: deliveries.note,
    subscribe: [topicOf(endpoint)],
    onMessage(topic, bytes, isRetained) {
      const message = "a retained message may be of any age, and is not a measurement";
      deliveries.offer(
        isRetained ? { type: "problem", message } : { type: "message", peer: topic, bytes },
      );
    },
  });

export const openOutlet: OpenOutlet = async (endpoint, { header, note }) => {
  const topics = topicsOf(endpoint);
  const broker = await Broker.open(endpoint, { note });
  return {
    topicOf: topics.varies ? topics.of : undefined,
    async send(messages, topic = topics.of()) {
      for (const payload of packed(messages, MAX_MESSAGE_BYTES, header)) {
        await broker.publish(topic, payload);
      }
    },
    close: () => broker.close(),
  };
};
