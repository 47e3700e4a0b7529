# Databricks notebook source
# MAGIC %md
# MAGIC # Is crime in Columbus spatially dependent?
# MAGIC On dedicated compute, install `spscore.jar` as a cluster library and put `spscore.py` beside this
# MAGIC notebook. Copy `data-samples/` to a volume, and set `samples` to it.

# COMMAND ----------

from databricks.sdk.runtime import display, displayHTML, spark

import spscore

samples = "/Volumes/main/default/spscore"
columbus = spark.read.csv(f"{samples}/columbus.csv", header=True, inferSchema=True)
formula = "CRIME ~ INC + HOVAL"
weights = f"{samples}/columbus.gal"

# COMMAND ----------

diagnosis = spscore.diagnose(columbus, formula, id="NEIG", weights=weights, bootstrap=9999)
display(diagnosis.to_df())

# COMMAND ----------

displayHTML(diagnosis.to_html())

# COMMAND ----------

display(spscore.fit(columbus, formula, "lag", id="NEIG", weights=weights).to_df())

# COMMAND ----------

# MAGIC %md
# MAGIC ## Which test can be trusted with this X and W?

# COMMAND ----------

audit = spscore.simulate(
    columbus,
    formula=formula,
    id="NEIG",
    weights=weights,
    errors="residuals",
    error=[0, 0.2, 0.4, 0.6],
    tests=["lm-error", "slm-error", "slm-opg-error"],
    replications=5000,
)
displayHTML(audit.to_html())
