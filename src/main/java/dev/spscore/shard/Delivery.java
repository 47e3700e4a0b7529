package dev.spscore.shard;

import dev.spscore.support.Lists;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All the parcels for one address. Those with one tag are in no order. */
record Delivery(int address, NavigableMap<Integer, List<byte[]>> parcels) {
  /** From parcels that are next to the others for their address. */
  static Iterator<Delivery> each(Iterator<byte[]> parcels) {
    return new Iterator<>() {
      private byte @Nullable [] ahead;

      @Override
      public boolean hasNext() {
        return ahead != null || parcels.hasNext();
      }

      @Override
      public Delivery next() {
        byte[] parcel = ahead != null ? ahead : parcels.next();
        Delivery delivery = new Delivery(ByteBuffer.wrap(parcel).getInt(), new TreeMap<>());
        while (parcel != null && ByteBuffer.wrap(parcel).getInt() == delivery.address) {
          int tag = ByteBuffer.wrap(parcel).getInt(Integer.BYTES);
          delivery.parcels.computeIfAbsent(tag, key -> new ArrayList<>()).add(parcel);
          parcel = parcels.hasNext() ? parcels.next() : null;
        }
        ahead = parcel;
        return delivery;
      }
    };
  }

  Records records(int tag, int width) {
    return Parcel.records(parcels.getOrDefault(tag, List.of()), width);
  }

  <T> List<T> objects(int tag, Class<T> type) {
    return Lists.map(
        parcels.getOrDefault(tag, List.of()),
        parcel -> Packing.unpack(parcel, Parcel.HEADER, type));
  }
}
