// Databricks notebook source
// MAGIC %md
// MAGIC # Is crime in Columbus spatially dependent?
// MAGIC This notebook is for dedicated or standard compute. Serverless notebooks have no Scala: use `columbus.py` there.
// MAGIC Install `spscore.jar` as a library of the compute, copy `data-samples/` to a volume, and set `samples` to it.

// COMMAND ----------

import dev.spscore.api._
import dev.spscore.option._

val samples = "/Volumes/main/default/spscore"
val columbus = spark.read.option("header", true).option("inferSchema", true).csv(s"$samples/columbus.csv")
val crime = Regression
  .of(columbus, "CRIME ~ INC + HOVAL")
  .withId("NEIG")
  .withWeights(SpatialWeights.fromFile(s"$samples/columbus.gal"))
val spscore = Spscore.on(spark)

// COMMAND ----------

val diagnosis = spscore.diagnose(crime, DiagnoseOptions.defaults().withBootstrap(9999))
display(diagnosis.toDF())

// COMMAND ----------

displayHTML(diagnosis.toHtml())

// COMMAND ----------

display(spscore.fit(crime, Model.LAG).toDF())

// COMMAND ----------

// MAGIC %md
// MAGIC ## Which test can be trusted with this X and W?

// COMMAND ----------

val audit = Study.create()
  .withDesign(crime)
  .set("errors", "residuals")
  .set("error", 0, 0.2, 0.4, 0.6)
  .set("tests", "lm-error", "slm-error", "slm-opg-error")
  .set("replications", 5000)
displayHTML(spscore.simulate(audit).toHtml())
