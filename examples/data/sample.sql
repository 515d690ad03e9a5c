-- `first` and `last` are names here, and `LAST` is a keyword after `NULLS`.
SELECT p.first || ' ' || p.last AS "full name", count(*) orders
FROM people p LEFT OUTER JOIN orders o ON o.buyer = p.id
where o.total between 10 and 1e3 AND p.last NOT IN ('O''Neil', 'Ng')
Group By p.first, p.last
ORDER BY last DESC NULLS LAST
LIMIT 10 OFFSET 20;
