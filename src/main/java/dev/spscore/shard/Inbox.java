package dev.spscore.shard;

import dev.spscore.support.Lists;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All the parcels for one address, by tag. Parcels that share a tag are in no particular order. */
record Inbox(int address, NavigableMap<Integer, List<byte[]>> parcels) {
  /** The inbox of each address, from parcels that come grouped by address. */
  static Iterator<Inbox> each(Iterator<byte[]> parcels) {
    return new Iterator<>() {
      private byte @Nullable [] ahead;

      @Override
      public boolean hasNext() {
        return ahead != null || parcels.hasNext();
      }

      @Override
      public Inbox next() {
        byte[] parcel = ahead != null ? ahead : parcels.next();
        Inbox inbox = new Inbox(ByteBuffer.wrap(parcel).getInt(), new TreeMap<>());
        while (parcel != null && ByteBuffer.wrap(parcel).getInt() == inbox.address) {
          int tag = ByteBuffer.wrap(parcel).getInt(Integer.BYTES);
          inbox.parcels.computeIfAbsent(tag, key -> new ArrayList<>()).add(parcel);
          parcel = parcels.hasNext() ? parcels.next() : null;
        }
        ahead = parcel;
        return inbox;
      }
    };
  }

  Records records(int tag, int width) {
    return ShuffleBlock.records(parcels.getOrDefault(tag, List.of()), width);
  }

  <T> List<T> objects(int tag, Class<T> type) {
    return Lists.map(
        parcels.getOrDefault(tag, List.of()),
        parcel -> Packing.unpack(parcel, ShuffleBlock.HEADER, type));
  }

  /** The parcels whose tags are not negative, in the order of their tags. */
  List<byte[]> inOrderOfTags() {
    return parcels.tailMap(0).values().stream().flatMap(List::stream).toList();
  }
}
