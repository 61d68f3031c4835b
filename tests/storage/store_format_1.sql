-- A store as format version 1 wrote it. Every later klcf must open this, so never edit it.
PRAGMA application_id = 1802265446;
PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE genomes (id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE);
INSERT INTO genomes VALUES(1,'11b1e0423921495419519f1acdf3ec7d');
INSERT INTO genomes VALUES(2,'6ef278c4a0b626c498738d40fc565cd8');
INSERT INTO genomes VALUES(3,'d5e9514175ed11d4480b796bb23e29c9');
CREATE TABLE settings (id INTEGER PRIMARY KEY, options TEXT NOT NULL UNIQUE);
INSERT INTO settings VALUES(1,'-k 1 --alphabet dna --strand both --metric acs');
CREATE TABLE tallies (
  settings INTEGER, target INTEGER, query INTEGER,
  shared INTEGER, possible INTEGER, longest INTEGER, columns INTEGER, mismatches INTEGER,
  variance REAL, checksum INTEGER,
  PRIMARY KEY (settings, target, query)) WITHOUT ROWID;
INSERT INTO tallies VALUES(1,1,2,56,91,8,0,0,0.0,-594402977);
INSERT INTO tallies VALUES(1,1,3,53,66,8,0,0,0.0,-315831680);
INSERT INTO tallies VALUES(1,2,1,55,60,8,0,0,0.0,-1441936047);
INSERT INTO tallies VALUES(1,2,3,43,66,7,0,0,0.0,1892299648);
INSERT INTO tallies VALUES(1,3,1,58,60,8,0,0,0.0,-1882757168);
INSERT INTO tallies VALUES(1,3,2,52,91,7,0,0,0.0,-128379124);
CREATE TABLE run (
  mismatches INTEGER, alphabet INTEGER, strands INTEGER, metric INTEGER, sample INTEGER,
  queries INTEGER, shards INTEGER, checksum INTEGER);
INSERT INTO run VALUES(1,0,0,0,0,0,1,1685877739076294724);
CREATE TABLE roster (place INTEGER PRIMARY KEY, name TEXT, digest TEXT, size INTEGER);
INSERT INTO roster VALUES(0,'a','11b1e0423921495419519f1acdf3ec7d',14);
INSERT INTO roster VALUES(1,'b','6ef278c4a0b626c498738d40fc565cd8',13);
INSERT INTO roster VALUES(2,'c','d5e9514175ed11d4480b796bb23e29c9',11);
CREATE TABLE finished_shards (shard INTEGER PRIMARY KEY);
INSERT INTO finished_shards VALUES(1);
COMMIT;
