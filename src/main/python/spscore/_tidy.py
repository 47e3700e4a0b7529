"""A result as the tables of broom and maketables."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_FIGURES = ["estimate", "std_error", "statistic", "p_value", "conf_low", "conf_high"]
_FACTS = ["formula", "model", "method", "vcov", "log_likelihood", "aic", "bic", "r_squared", "sigma"]
_STATISTICS = {"N": "nobs", "ll": "log_likelihood", "r2": "r_squared", "n_groups": "groups", "se_type": "vcov"}


class Tidy:
    """A mixin for a class whose `to_dict` gives the fields of the command line's JSON."""

    def to_dict(self) -> dict[str, Any]:
        raise NotImplementedError

    def _each(self) -> list[tuple[dict[str, Any], dict[str, Any]]]:
        """For each result, its labels and its fields, with the fields of any regression merged in."""
        fields = self.to_dict()
        parts = [part | part.get("regression", {}) for part in fields.get("results", [fields]) if "error" not in part]
        if "coefficients" not in parts[0]:
            raise AttributeError("Only a fit or a diagnosis has estimates. See to_pandas().")
        return [({name: part[name] for name in ("outcome", "subsample") if name in part}, part) for part in parts]

    def tidy(self) -> pandas.DataFrame:
        """A row for each estimate. Its `kind` is coefficient, parameter, or the kind of impact."""
        import pandas

        rows = []
        for labels, part in self._each():
            found = [("coefficient", *each) for each in part["coefficients"].items()]
            found += [("parameter", *each) for each in part.get("parameters", {}).items()]
            found += [(kind, term, own[kind]) for term, own in part.get("impacts", {}).items() for kind in own]
            rows += [{**labels, "term": term, "kind": kind, **figures} for kind, term, figures in found]
        frame = pandas.DataFrame(rows).reindex(columns=[*self._each()[0][0], "term", "kind", *_FIGURES])
        frame = frame.astype(dict.fromkeys(_FIGURES, float))
        return frame.assign(statistic=frame["estimate"] / frame["std_error"])

    def glance(self) -> pandas.DataFrame:
        """A row for each regression: how it was fitted, to how many rows, and how well."""
        import pandas

        def facts(part: dict[str, Any]) -> dict[str, Any]:
            effects = " + ".join(each["name"] for each in part.get("absorbed", {}).get("sets", []))
            sizes = {"nobs": part["rows"], "units": part["n"], "groups": part["weights"].get("groups", {}).get("count")}
            conclusion = {name: part["conclusion"][name] for name in ("verdict", "model") if "conclusion" in part}
            return {name: part[name] for name in _FACTS if name in part} | sizes | {"effects": effects} | conclusion

        return pandas.DataFrame([labels | facts(part) for labels, part in self._each()])

    def _glanced(self) -> dict[str, Any]:
        if len(self._each()) > 1:
            raise ValueError("This holds several results. Give maketables each: ETable(list(result.each.values())).")
        return {str(name): value for name, value in self.glance().iloc[0].dropna().items()}

    @property
    def __maketables_coef_table__(self) -> pandas.DataFrame:
        self._glanced()
        rows = self.tidy().query("kind in ('coefficient', 'parameter')").replace({"term": {"(Intercept)": "Intercept"}})
        names = {"estimate": "b", "std_error": "se", "statistic": "t", "p_value": "p"}
        ends = {"conf_low": "ci95l", "conf_high": "ci95u"}
        fields = self.to_dict()
        names |= ends if fields.get("conclusion", fields)["level"] == 0.05 else {}
        return rows.set_index("term").rename_axis("Coefficient")[list(names)].rename(columns=names)

    def __maketables_stat__(self, key: str) -> Any:
        return self._glanced().get(_STATISTICS.get(key, key))

    @property
    def __maketables_depvar__(self) -> str:
        return str(self._glanced()["formula"].split("~")[0].strip())

    @property
    def __maketables_fixef_string__(self) -> str | None:
        return str(self._glanced()["effects"]).replace(" + ", "+") or None

    @property
    def __maketables_vcov_info__(self) -> dict[str, Any]:
        kind, _, clusters = self._glanced().get("vcov", "iid").partition(":")
        return {"vcov_type": kind, "clustervar": clusters.split("+") if kind == "cluster" else None}
