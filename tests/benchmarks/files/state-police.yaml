# Members hired before 2010, in the 2010 tier and in the 2011 tier, and pensioners of every kind.
format: 1
valuation: state-police
plan: sprs
date: 2020-07-01
census:
  files: [police.csv]
assumptions:
  based_on: sprs-2009-assumptions
