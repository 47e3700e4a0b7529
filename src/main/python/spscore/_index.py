"""Pairs libpysal's weights with a pandas frame. libpysal takes its ids from the frame's index."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import pandas

from spscore._errors import InputError
from spscore._matrices import Matrix

INDEX = "the index"
_ENDS = ["focal", "neighbor"]


def links_of(weights: object) -> pandas.DataFrame | None:
    """A Graph's `adjacency`, or what `to_adjlist()` gives, as a frame. None for anything else."""
    if not isinstance(weights, (pandas.DataFrame, pandas.Series)):
        return None
    links = pandas.DataFrame(weights)
    links = links.reset_index() if list(links.index.names) == _ENDS else links
    return links if set(_ENDS) <= set(links.columns) else None


class Pairing:
    """Changes a call's options so that the JVM joins on the right column."""

    def __init__(self, frame: pandas.DataFrame, options: dict[str, Any], notes: list[str]) -> None:
        self._frame = frame
        self._labels = frame.index.to_flat_index()
        self._options = options
        self._notes = notes
        self._id, self._match, self._is_panel = options.get("id"), options.get("match"), "time" in options
        # A subsample has other row numbers than the frame, so it is joined on the index.
        joins_subsamples = "by" in options and self._id is None and self._match != "position"
        self._is_default = self._labels.equals(pandas.RangeIndex(len(frame))) and not joins_subsamples
        self._has_subsamples = joins_subsamples

    def matrix(self, matrix: Matrix) -> Matrix:
        if matrix.ids is None or self._match == "position":
            return matrix
        ids = matrix.ids.to_flat_index()
        if matrix.only_counts() and self._is_default and self._match != "index":
            return matrix if self._id is not None else replace(matrix, ids=None)
        if self._id is None and ids.equals(self._labels) and not self._has_subsamples:
            return replace(matrix, ids=None)
        counted = matrix.only_counts() and not (self._has_subsamples and ids.equals(self._labels))
        if counted and self._match is None and self._could_be_index(ids, whole=True):
            self._refuse_if_counted()
        return replace(matrix, ids=self._relabelled(ids))

    def links(self, links: pandas.DataFrame) -> pandas.DataFrame:
        ids = pandas.Index(pandas.concat([links[end] for end in _ENDS]).unique(), tupleize_cols=False)
        if self._match == "position" or (self._id is None and self._is_default):
            return links
        new = self._relabelled(ids)
        if self._match is None and self._options.get("id") == INDEX:
            self._notes.append(
                "The links' focal and neighbor were taken for labels of the frame's index. If they are row numbers,"
                ' give match="position".'
            )
        return links.assign(**{end: new[ids.get_indexer(pandas.Index(links[end]))] for end in _ENDS})

    def _could_be_index(self, ids: pandas.Index[Any], whole: bool) -> bool:
        """Whether the ids could be the frame's index. With `whole`, neither may have a label that the other lacks."""
        within = [self._labels.isin(ids).all(), ids.isin(self._labels).all()]
        return self._labels.is_unique and not self._is_panel and (all(within) if whole else any(within))

    def _own_ids(self) -> pandas.Index[Any] | None:
        if not isinstance(self._id, str) or self._id not in [*self._frame.columns, *self._frame.index.names]:
            return None
        if self._id in self._frame.columns:
            return self._frame.set_index(self._id).index
        return self._frame.index.get_level_values(self._id)

    def _refuse_if_counted(self) -> None:
        own = self._own_ids()
        if own is None or not _texts(own).equals(_texts(self._labels)):
            raise InputError(
                "The weights number their units from 0, and the frame's index holds those numbers in another order."
                f' Give match="{"id" if self._id is None else "index"}" if they were built before the rows were'
                ' reordered, or match="position" if after.'
            )

    def _relabelled(self, ids: pandas.Index[Any]) -> pandas.Index[Any]:
        """The weights' ids, rewritten as they appear in the column that the JVM will join on."""
        on_index = self._could_be_index(ids, whole=self._is_default)
        if self._match == "index" and not on_index:
            raise InputError(
                'match="index" needs weights whose ids are the labels of the frame\'s index, one to a row.'
            )
        if self._id is None and on_index:
            self._options.update(data=with_index_column(self._frame), id=INDEX, match="id")
            return _plain(ids)
        own = self._own_ids()
        if own is None or not on_index or self._match == "id":
            return ids
        ours, theirs = _texts(own), _texts(ids)
        if self._match != "index" and (ours.isin(theirs).all() or theirs.isin(ours).all()):
            if ours.equals(_texts(self._labels)):
                return ids
            raise InputError(
                f"The ids of the weights could be the frame's index or its column '{self._id}', and those pair the rows"
                ' differently. Give match="index" if the weights were built from this frame, or match="id" if on'
                " that column."
            )
        self._options["match"] = "id"
        names = dict(zip(self._labels, own.astype(str), strict=True))
        return ids.map(lambda label: names.get(label, f"{label} in the index"))


def _texts(labels: pandas.Index[Any]) -> pandas.Index[str]:
    """The labels as text that is alike for 1001, 1001.0 and 01001, as the JVM would match them."""
    return _plain(labels).astype(str).str.replace(r"^0*(\d+)(\.0*)?$", r"\1", regex=True)


def _plain(labels: pandas.Index[Any]) -> pandas.Index[Any]:
    """The labels, with the tuples of a MultiIndex as text."""
    if labels.dtype != object or not any(isinstance(label, tuple) for label in labels[:1]):
        return labels
    return pandas.Index([", ".join(map(str, label)) for label in labels])


def with_index_column(frame: pandas.DataFrame) -> pandas.DataFrame:
    """The frame with its index copied into the column INDEX, on which weights can be joined."""
    return frame.assign(**{INDEX: _plain(frame.index.to_flat_index())})
