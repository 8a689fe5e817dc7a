-- What MapChecks.inc needs for Data.IntMap.

type K = Int
type Table = M.IntMap Int

keyOf :: Int -> Int -> K
keyOf n _ = n

-- A trie has one shape for its keys, and `==` compares shapes.
inspect :: Table -> (Bool, Table)
inspect table = (table == M.fromList (M.toList table), table)

ownChecks :: Int -> K -> [(K, Int)] -> Table -> Table -> [(String, String)]
ownChecks _ _ _ a b = ["compose" =: M.compose b a, "read" =: (read (show (Just a)) :: Maybe Table)]
