-- The checks that all four kinds of map share. The includer imports the map as M and its set of keys
-- as S, and defines the types K and Table, `keyOf`, `inspect` and `ownChecks`.

main :: IO ()
main = runChecks checks >> strictness

checks :: Int -> [(String, String)]
checks seed = ownChecks seed key as a b ++
  [ "fromList" =: inspect a
  , "fromListWith" =: inspect (M.fromListWith (-) as)
  , "fromListWithKey" =: inspect (M.fromListWithKey keyed as)
  , "fromAscList" =: inspect (M.fromAscList ascending)
  , "fromAscListWith" =: inspect (M.fromAscListWith (-) ascending)
  , "fromAscListWithKey" =: inspect (M.fromAscListWithKey keyed ascending)
  , "fromDistinctAscList" =: (M.fromDistinctAscList (M.toList a) == a)
  , "fromSet" =: inspect (M.fromSet weigh (M.keysSet a))
  , "lookup" =: (M.lookup key a, a M.!? key, M.member key a, M.notMember key a, M.findWithDefault 0 key a)
  , "neighbours" =: [f key a | f <- [M.lookupLT, M.lookupLE, M.lookupGT, M.lookupGE]]
  , "size" =: (M.size a, M.null a, length a, null a)
  , "insert" =: map inspect [M.insert key 7 a, M.insertWith (-) key 7 a, M.insertWithKey keyed key 7 a]
  , "insertLookupWithKey" =: M.insertLookupWithKey keyed key 7 a
  , "delete" =: inspect (foldr M.delete a (key : map fst bs))
  , "adjust" =: map inspect [M.adjust negate key a, M.adjustWithKey ((+) . weigh) key a]
  , "update" =: map inspect [M.update halve key a, M.updateWithKey halveKeyed key a]
  , "updateLookupWithKey" =: M.updateLookupWithKey halveKeyed key a
  , "alter" =: inspect (foldr (M.alter (maybe (Just 1) halve) . fst) a bs)
  , "alterF" =: map inspect (M.alterF (\old -> [Nothing, old, Just 3]) key a)
  , "union" =: map inspect [M.union a b, M.unionWith (-) a b, M.unionWithKey keyed a b, b <> a]
  , "unions" =: map inspect [M.unions [b, a], M.unionsWith (-) (Just a), mconcat [a, b, mempty]]
  , "difference" =: map inspect
      [a M.\\ b, M.differenceWith (\x y -> halve (x + y)) a b, M.differenceWithKey both a b]
  , "intersection" =: map inspect
      [M.intersection a b, M.intersectionWith (-) a b, M.intersectionWithKey keyed a b]
  , "mergeWithKey" =: inspect (M.mergeWithKey both (M.filter odd) (M.map negate) a b)
  , "disjoint" =: (M.disjoint a b, M.disjoint (a M.\\ b) b)
  , "submaps" =: [(M.isSubmapOf x a, M.isSubmapOfBy (<) x (M.map succ a)) | x <- [a, b, M.filter odd a]]
  , "restrictKeys" =: map inspect [M.restrictKeys a (M.keysSet b), M.withoutKeys a (M.keysSet b)]
  , "map" =: map inspect [M.map negate a, M.mapWithKey ((+) . weigh) a, fmap succ a, 1 <$ a]
  , "traverse" =: (M.traverseWithKey (\k x -> ([k], x + 1)) a, traverse (\x -> ([x], x)) a)
  , "traverseMaybeWithKey" =: M.traverseMaybeWithKey (\k x -> ([x], halveKeyed k x)) a
  , "mapAccum" =: (M.mapAccum (\s x -> (s + x, s)) 0 a, M.mapAccumWithKey numbered 0 a)
  , "mapAccumRWithKey" =: M.mapAccumRWithKey numbered 0 a
  , "mapKeys" =: map inspect [M.mapKeys coarse a, M.mapKeysWith (-) coarse a, M.mapKeysMonotonic id a]
  , "filter" =: map inspect [M.filter even a, M.filterWithKey (\k _ -> odd (weigh k)) a]
  , "mapMaybe" =: map inspect [M.mapMaybe halve a, M.mapMaybeWithKey halveKeyed a]
  , "mapEither" =: M.mapEitherWithKey (\k x -> if odd x then Left k else Right x) a
  , "partition" =: (M.partition even a, M.partitionWithKey (\k _ -> k < key) a)
  , "split" =: (M.split key a, M.splitLookup key a, M.unions (M.splitRoot a))
  , "folds" =: (M.foldr (-) 0 a, M.foldl (-) 0 a, M.foldr' (-) 0 a, M.foldl' (flip (-)) 0 a)
  , "foldsWithKey" =: ( M.foldrWithKey keyed 0 a, M.foldrWithKey' keyed 0 a
                      , M.foldlWithKey (flip keyed) 0 a, M.foldlWithKey' (flip keyed) 0 a )
  , "foldMap" =: (M.foldMapWithKey (\k x -> [(k, x)]) a, foldMap show a, sum a, elem 3 a)
  , "lists" =: (M.keys a, M.elems a, M.assocs a, M.toDescList a, S.toList (M.keysSet a))
  , "ends" =: (M.lookupMin a, M.lookupMax a, inspect (M.deleteMin a), inspect (M.deleteMax a))
  , "views" =: (M.minView a, M.maxView a, M.minViewWithKey a, M.maxViewWithKey a)
  , "deleteFind" =: (M.findMin full, M.findMax full, M.deleteFindMin full, M.deleteFindMax full)
  , "updateEnds" =: map inspect
      [ M.updateMin halve full, M.updateMax halve full
      , M.updateMinWithKey halveKeyed full, M.updateMaxWithKey halveKeyed full ]
  , "compare" =: (a == b, compare a b, compare a (M.deleteMax a), a == M.fromList (M.toDescList a))
  , "show" =: Just a
  ]
  where
    entries salt = zip (zipWith keyOf (keysFrom seed (seed * 3 + salt)) [salt * 100 ..])
                       (map (`mod` 100) (numbers (seed + salt)))
    as = entries 0
    bs = entries 1
    a = M.fromList as
    b = M.fromList bs
    full = M.insert key 2 a
    key = keyOf (head (keysFrom seed (seed * 3 + 2 * mod seed 2) ++ [1])) (-1)
    ascending = sortOn fst as
    both k x y = halve (keyed k x y)
    halveKeyed k x = halve (weigh k + x)
    numbered s k x = (s + x, s + weigh k)
    coarse k = keyOf (mod (weigh k) 7) (weigh k)

weigh :: K -> Int
weigh = sum . map fromEnum . show

keyed :: K -> Int -> Int -> Int
keyed k x y = weigh k + x - 2 * y

halve :: Int -> Maybe Int
halve n = if even n then Just (div n 2) else Nothing

-- Which functions evaluate the value that they store.
strictness :: IO ()
strictness = mapM_ (uncurry probe)
  [ ("singleton", M.singleton k bottom), ("insert", M.insert k bottom one)
  , ("fromList", M.fromList [(k, bottom)]), ("fromListWith", M.fromListWith bottom [(k, 1), (k, 2)])
  , ("fromAscList", M.fromAscList [(k, bottom)]), ("fromSet", M.fromSet bottom (M.keysSet one))
  , ("insertWith", M.insertWith bottom k 1 one), ("insertWith unused", M.insertWith (\_ x -> x) k bottom one)
  , ("adjust", M.adjust bottom k one), ("update", M.update (\_ -> Just bottom) k one)
  , ("alter", M.alter (\_ -> Just bottom) k one), ("alterF", head (M.alterF (\_ -> [Just bottom]) k one))
  , ("unionWith", M.unionWith bottom one one), ("intersectionWith", M.intersectionWith bottom one one)
  , ("differenceWith", M.differenceWith (\_ _ -> Just bottom) one one)
  , ("map", M.map bottom one), ("fmap", fmap bottom one), ("mapMaybe", M.mapMaybe (\_ -> Just bottom) one)
  , ("traverseWithKey", head (M.traverseWithKey (\_ _ -> [bottom]) one))
  , ("mapAccum", snd (M.mapAccum (\s _ -> (s, bottom)) () one))
  , ("updateMin", M.updateMin (\_ -> Just bottom) one)
  , ("key", M.delete bottom M.empty), ("default", M.findWithDefault bottom k (M.singleton k one))
  , ("absent", M.empty M.! k), ("findMin", snd (M.findMin M.empty))
  ]
  where
    k = keyOf 1 0
    one = M.singleton k 1 :: Table

bottom :: a
bottom = undefined
