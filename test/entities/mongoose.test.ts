import mongoose from "mongoose";
import * as S from "subgraft";
import * as T from "type-graphql";
import { build, entities } from "../support/subgraphs";

const Parcels = mongoose.model(
  "Parcel",
  new mongoose.Schema({ rate: Number, weight: Number, box: { depot: String, side: Number } }),
);

test.each([false, true, "ordered"] as const)(
  "documents are matched and get required values, with batch: %s",
  async (batch) => {
    const documents = [2, 3].map((rate) =>
      Parcels.hydrate({
        _id: new mongoose.Types.ObjectId(),
        rate,
        weight: 99,
        box: { depot: `d${rate}`, side: 99 },
      }),
    );
    const withId = ({ _id }) => documents.find((it) => it._id.equals(_id));

    @T.ObjectType()
    class Box {
      @T.Field(() => String) depot;
      @T.Field(() => T.Int) @S.External() side;
    }
    @T.ObjectType()
    @S.Key("id")
    class Parcel {
      @T.Field(() => T.ID, { name: "id" }) _id;
      @T.Field(() => T.Int) rate;
      @T.Field(() => T.Int) @S.External() weight;
      @T.Field(() => Box) box;

      @T.Field(() => String)
      @S.Requires("weight box { side }")
      get label() {
        return `${this.rate * this.weight} ${this.box.depot} ${this.box.side}`;
      }

      @S.ReferenceResolver({ batch })
      static find(@S.Reference() asked) {
        return batch === true ? documents : batch ? asked.map(withId) : withId(asked);
      }
    }

    const all = documents
      .toReversed()
      .map(({ id }) => ({ __typename: "Parcel", id, weight: 10, box: { side: 4 } }));
    expect(
      await entities(await build({ types: [Parcel] }), all, "... on Parcel { id rate label }"),
    ).toEqual({
      rows: [
        { id: all[0].id, rate: 3, label: "30 d3 4" },
        { id: all[1].id, rate: 2, label: "20 d2 4" },
      ],
      errors: [],
    });
    expect(documents.map((it) => [it.weight, it.box.side, it.isModified()])).toEqual([
      [99, 99, false],
      [99, 99, false],
    ]);
  },
);
