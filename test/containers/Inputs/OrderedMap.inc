-- What MapChecks.inc needs for Data.Map, and the checks of the functions that Data.IntMap lacks.

type K = Tagged
type Table = M.Map K Int

keyOf :: Int -> Int -> K
keyOf = Tagged

inspect :: Table -> (Bool, Table)
inspect table = (M.valid table, table)

ownChecks :: Int -> K -> [(K, Int)] -> Table -> Table -> [(String, String)]
ownChecks seed key entries a b =
  [ "fromDescList" =: map inspect
      [ M.fromDescList descending, M.fromDescListWith (-) descending
      , M.fromDescListWithKey keyed descending, M.fromDistinctDescList (M.toDescList a) ]
  , "antitone" =: (M.spanAntitone (< key) a, M.takeWhileAntitone (<= key) a, M.dropWhileAntitone (<= key) a)
  , "lookupIndex" =: (M.lookupIndex key a, map (`M.findIndex` a) (M.keys a))
  , "elemAt" =: [ (M.elemAt i a, inspect (M.deleteAt i a), inspect (M.updateAt (const halve) i a))
                | i <- [n], i >= 0, i < M.size a ]
  , "splitAt" =: (M.splitAt n a, inspect (M.take n a), inspect (M.drop n a))
  , "proper" =: [(M.isProperSubmapOf x a, M.isProperSubmapOfBy (<=) x a) | x <- [a, b, M.filter odd a]]
  , "merge" =: map inspect
      [ merge preserveMissing dropMissing (zipWithMatched keyed) a b
      , merge (filterMissing (const odd)) (mapMissing (const negate)) (zipWithMaybeMatched (\_ _ -> halve)) a b ]
  , "mergeA" =: mergeA (traverseMissing (\k x -> ([k], x))) (traverseMaybeMissing (\k x -> ([k], halve x)))
                       (zipWithAMatched (\k x y -> ([k, k], x - y))) a b
  , "compose" =: M.compose b (M.mapWithKey const a)
  , "read" =: (read (show (Just (M.mapKeys weigh a))) :: Maybe (M.Map Int Int))
  ]
  where
    descending = reverse (sortOn fst entries)
    n = mod seed (M.size a + 3) - 1
