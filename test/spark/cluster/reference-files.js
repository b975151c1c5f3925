// What becomes of each file of the reference data on Spark.

import { readdirSync } from 'node:fs';
import { real } from '../../support/run.js';

const WEEKLY = ['hotspotanalysis', '--time-step', '1w', '--top', '500'];
const TIMELESS = ['hotspotanalysis', '--time-step', 'none', '--top', '500'];
const EVERY_POINT = ['rangequery', '-1e9,-1e9,1e9,1e9'];

const each = (folder, names, value) => Object.fromEntries(names.map((name) => [`${folder}/${name}`, value]));

/** A task, and what follows the path. */
export const POINT_FILES = {
  ...each(
    'cases',
    ['dec38_18', 'geo_and_lonlat', 'geom_v2', 'multipoint', 'paris_2154', 'timecol', 'wkb'].map(
      (name) => `${name}.parquet`,
    ),
    EVERY_POINT,
  ),
  ...each('cases', ['ns_started.parquet', 'nullsfirst.parquet', 'spark_lz4.parquet'], WEEKLY),
  ...each('cases', ['gap.csv', 'latedate.csv'], WEEKLY),
  ...each('cases', ['campus.csv', 'isolated.csv', 'p.csv', 'thefts-noheader.csv'], EVERY_POINT),
  'cases/nullpart': [...WEEKLY, '--bounds', '-180,-90,180,90', '--cell-size', '10'],
  'cases/euro.csv': [...TIMELESS, '--weight', 'Betrag €'],
  'course/point-hotzone.csv': EVERY_POINT,
  ...each(
    'portals',
    [
      'ca_switrs_chula_vista.csv',
      'dc_crime_2025_hub_stateplane.csv',
      'fars_2015_accident.csv',
      'toronto_fatal_collisions.csv',
      'toronto_homicide_hub.csv',
      'uk_police_street_2020_months.csv',
    ],
    WEEKLY,
  ),
  'portals/vancouver_thefts_utm.csv.gz': EVERY_POINT,
  'statistics/nyc_fever.csv': WEEKLY,
  ...each('statistics', ['afcon.csv', 'esda_6points.csv', 'getisord_1996.csv'], EVERY_POINT),
  ...each(
    'wild',
    [
      'berlin_accidents_2019_semicolon.csv',
      'chicago_crimes_2015.csv',
      'firms_modis_global.csv',
      'kaggle_taxi_fare.csv',
      'nyc_collisions_api_newlines.csv',
      'tlc_green_2014-01.csv',
      'tlc_green_2015_opendata.csv',
      'tlc_yellow_2009-01.csv',
      'tlc_yellow_2014-01.csv',
      'tlc_yellow_2015-01.csv',
      'usgs_feed_geom.parquet',
      'usgs_quakes_month.csv',
      'walmart_openings_lonlat.parquet',
    ],
    WEEKLY,
  ),
  ...each('wild', ['ne_cities_geoparquet_wkb.parquet', 'tlc_yellow_2015_webmercator.csv'], EVERY_POINT),
  'wild/nyc_squirrels_wkt.csv': [...WEEKLY, '--time-format', 'MMddyyyy'],
  'wild/uber_2014-09.csv': [...WEEKLY, '--time-format', 'M/d/yyyy H:mm:ss'],
};

export const REFUSED_FILES = {
  'cases/delta': /is a Delta table/,
  'cases/pad.gz': /Spark failed: .*pad\.gz/,
  'cases/paris_4807.parquet': /Spark cannot convert points/,
  'portals/cdmx_car_jacking.gpkg': /GeoPackage, which Spark cannot/,
  'portals/japan_jma_quakes_dm.csv': /which Spark does not read/,
  'portals/korea_bike_crash_spots_euckr.csv': /which Spark does not read/,
  'portals/sao_paulo_homicides.xlsx': /which Spark cannot read/,
  'portals/snow_cholera_deaths.shp': /which Spark cannot read/,
  'portals/usgs_all_day.geojson': /JSON, which Spark cannot/,
};

/** Zones, answers, notes, side files, and the points that have tests of their own. */
const OTHER_FILES =
  /\.(geojson|zip|md|tsv|dbf|prj|shx)$|answer|satscan|published|bh_1995|mk_births|zone-hotzone|zcta|arealm|trips$|zoneids|green_2022/;

export function unlistedFiles() {
  const folders = ['cases', 'course', 'portals', 'statistics', 'wild'];
  const names = folders.flatMap((folder) => readdirSync(real(folder)).map((name) => `${folder}/${name}`));
  return names.filter((name) => !(name in POINT_FILES || name in REFUSED_FILES || OTHER_FILES.test(name)));
}
