#!/usr/bin/env lua
--[[ Counts the words of a text,
     and prints the most common ones. ]]
local LIMIT <const> = 3

local function count(text)
  local counts = {}
  for word in text:lower():gmatch "%a+" do
    counts[word] = (counts[word] or 0) + 1
  end
  return counts
end

local rows = {}
for word, n in pairs(count [==[the cat [[and]] the hat and the bat]==]) do
  rows[#rows + 1] = { word = word, n = n }
end
table.sort(rows, function(a, b) return a.n > b.n or a.n == b.n and a.word < b.word end)

for i = 1, math.min(LIMIT, #rows) do
  print(("%-5s\t%d"):format(rows[i].word, rows[i].n))
end
