-- A store of format 2, as its release wrote it. It must keep opening.
PRAGMA application_id = 1802265446;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE alignments (
  settings INTEGER, target INTEGER, query INTEGER,
  letters1 INTEGER, letters2 INTEGER, aligned1 INTEGER, aligned2 INTEGER,
  identical1 INTEGER, identical2 INTEGER, columns INTEGER, matches INTEGER,
  sites INTEGER, substitutions INTEGER, snps INTEGER, checksum INTEGER,
  PRIMARY KEY (settings, target, query)) WITHOUT ROWID;
INSERT INTO "alignments" VALUES(1,2,1,160,160,160,160,158,158,160,158,60,1,1,588356763);
INSERT INTO "alignments" VALUES(1,3,1,160,130,130,130,130,130,130,130,130,0,0,1956621242);
INSERT INTO "alignments" VALUES(1,3,2,160,130,130,130,128,128,130,128,130,2,0,1637327515);
CREATE TABLE candidates (
  shard INTEGER, piece INTEGER, total INTEGER, pairs BLOB, checksum INTEGER,
  PRIMARY KEY (shard, piece));
INSERT INTO "candidates" VALUES(1,0,3,X'000000000100000000000000020000000100000002000000',-1289140153);
CREATE TABLE files (
  path TEXT PRIMARY KEY, stamp TEXT, digest TEXT, size INTEGER, checksum INTEGER) WITHOUT ROWID;
CREATE TABLE finished_shards (shard INTEGER PRIMARY KEY);
INSERT INTO "finished_shards" VALUES(1);
CREATE TABLE genomes (id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE);
INSERT INTO "genomes" VALUES(1,'023a153037147b09b12474a8dcb4336f');
INSERT INTO "genomes" VALUES(2,'40295dd39edd7488cd343faeaef30ab8');
INSERT INTO "genomes" VALUES(3,'d1af9e69de41c72aac044a6d99587c11');
CREATE TABLE roster (place INTEGER PRIMARY KEY, name TEXT, digest TEXT, size INTEGER);
INSERT INTO "roster" VALUES(0,'a','023a153037147b09b12474a8dcb4336f',160);
INSERT INTO "roster" VALUES(1,'b','40295dd39edd7488cd343faeaef30ab8',160);
INSERT INTO "roster" VALUES(2,'c','d1af9e69de41c72aac044a6d99587c11',130);
CREATE TABLE run (
  mismatches INTEGER, alphabet INTEGER, strands INTEGER, metric INTEGER, sample INTEGER,
  queries INTEGER, shards INTEGER, checksum INTEGER);
INSERT INTO "run" VALUES(0,0,0,0,0,0,1,-959044948779524423);
CREATE TABLE settings (id INTEGER PRIMARY KEY, options TEXT NOT NULL UNIQUE);
INSERT INTO "settings" VALUES(1,'alignment 1');
CREATE TABLE sketches (
  genome INTEGER, weight INTEGER, piece INTEGER, cut INTEGER, total INTEGER, words BLOB,
  checksum INTEGER, PRIMARY KEY (genome, weight, piece));
CREATE TABLE tallies (
  settings INTEGER, target INTEGER, query INTEGER,
  shared INTEGER, possible INTEGER, longest INTEGER, columns INTEGER, mismatches INTEGER,
  variance REAL, checksum INTEGER,
  PRIMARY KEY (settings, target, query)) WITHOUT ROWID;
CREATE TABLE thresholds (min_ani REAL, min_aligned REAL, min_total_ani REAL, max_snps INTEGER);
INSERT INTO "thresholds" VALUES(95.0,0.5,NULL,NULL);
COMMIT;
