format: 1
assumptions: saved-assumptions
interest: 25%
cpi: 25%
salary_increase: 0%
exits: start_of_year
payments: yearly
married: 100%
husband_older_by: 0
tables:
  deaths: {file: deaths.csv}
mortality: {retired: deaths, survivor: deaths}
