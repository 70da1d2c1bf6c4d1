import { GraphQLBigInt, GraphQLJSON } from "graphql-scalars";
import { describeEnum, describeObject } from "subgraft/typed";

export interface ReadingRow {
  sensor_id: string;
  taken_at: Date;
  unit: "c" | "f";
  raw_data: unknown;
  api_token: string;
}

export interface Context {
  findReadings(keys: { sensor_id: string; taken_at: Date }[]): Promise<ReadingRow[]>;
}

const unit = describeEnum("Unit")
  .value("CELSIUS", { value: "c" })
  .value("FAHRENHEIT", { value: "f" });

export const reading = describeObject<ReadingRow, Context>("Reading")
  .key("sensorId takenAt")
  .field("sensorId", { type: () => GraphQLBigInt, property: "sensor_id" })
  .field("takenAt", { type: () => Date, property: "taken_at" })
  .field("unit", { type: () => unit })
  .field("rawData", { type: () => GraphQLJSON, property: "raw_data" })
  .resolveReference((keys, context) => context.findReadings(keys), { batch: true });
