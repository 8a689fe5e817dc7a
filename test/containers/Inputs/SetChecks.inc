-- The checks that both kinds of set share. The includer imports the set as S, and defines the types
-- K and Table, `keyOf`, `inspect` and `ownChecks`.

main :: IO ()
main = runChecks checks

checks :: Int -> [(String, String)]
checks seed = ownChecks seed key as a b ++
  [ "fromList" =: map inspect [a, S.fromAscList (sort as), S.fromDistinctAscList (S.toList a)]
  , "member" =: (map (`S.member` a) bs, S.notMember key a, S.size a, S.null a)
  , "neighbours" =: [f k a | f <- [S.lookupLT, S.lookupLE, S.lookupGT, S.lookupGE], k <- key : bs]
  , "insert" =: inspect (foldr S.insert a bs)
  , "delete" =: inspect (foldr S.delete a bs)
  , "alterF" =: map inspect (S.alterF (\old -> [old, not old]) key a)
  , "union" =: map inspect [S.union a b, S.unions [b, a], a <> S.singleton key, S.singleton key <> a]
  , "difference" =: map inspect [a S.\\ b, S.difference b a]
  , "intersection" =: map inspect [S.intersection a b, S.intersection b a]
  , "subsets" =: [ (S.isSubsetOf x a, S.isProperSubsetOf x a, S.disjoint x b, S.disjoint b x)
                 | x <- [a, b, a S.\\ b, S.filter (< key) a] ]
  , "map" =: map inspect [S.map (\k -> keyOf (mod (weigh k) 9) (weigh k)) a, S.mapMonotonic id a]
  , "filter" =: (inspect (S.filter (odd . weigh) a), S.partition (odd . weigh) a)
  , "split" =: [(S.split k a, S.splitMember k a) | k <- key : take 3 bs]
  , "splitRoot" =: concatMap S.toList (S.splitRoot a)
  , "folds" =: (S.foldr (:) [] a, S.foldr' (:) [] a, S.foldl (flip (:)) [] a, S.foldl' (flip (:)) [] a)
  , "lists" =: (S.elems a, S.toAscList a, S.toDescList a)
  , "ends" =: (S.findMin full, S.findMax full, inspect (S.deleteMin a), inspect (S.deleteMax a))
  , "views" =: (S.minView a, S.maxView a, S.deleteFindMin full, S.deleteFindMax full)
  , "equal" =: [x == y | x <- [a, b, S.deleteMax a], y <- [a, S.deleteMin a, full]]
  , "show" =: Just a
  ]
  where
    items salt = zipWith keyOf (keysFrom seed (seed * 3 + salt)) [salt * 100 ..]
    as = items 0
    bs = items 1
    a = S.fromList as
    b = S.fromList bs
    full = S.insert key a
    key = keyOf (head (keysFrom seed (seed * 3 + 2 * mod seed 2) ++ [1])) (-1)

weigh :: K -> Int
weigh = sum . map fromEnum . show
