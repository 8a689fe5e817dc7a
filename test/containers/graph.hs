-- Data.Graph and Data.Tree give GHC 9.0's results, in the same order.
-- RUN: hrc run --verify-core -I %S/Inputs %s | diff %S/graph.out -
import Control.Monad.Zip
import Data.Graph
import Data.Tree
import Seeded

main :: IO ()
main = runChecks checks

checks :: Int -> [(String, String)]
checks seed =
  [ "buildG" =: (graph, vertices graph, edges graph, transposeG graph, indegree graph, outdegree graph)
  , "dfs" =: (dff graph, dfs graph [top, 1], reachable graph 1, path graph 1 top)
  , "topSort" =: (topSort graph, reverseTopSort graph)
  , "components" =: components graph
  , "scc" =: scc graph
  , "bcc" =: bcc (buildG (1, top) (links ++ [(w, v) | (v, w) <- links]))
  , "graphFromEdges" =: let (g, nodeOf, vertexOf) = graphFromEdges nodes
                        in (g, map nodeOf (vertices g), map vertexOf [-20 .. 0])
  , "stronglyConnComp" =: (stronglyConnComp nodes, flattenSCCs (stronglyConnCompR nodes))
  , "walks" =: (flatten tree, levels tree, foldTree (\x ys -> x - sum ys) tree, sum tree, length tree)
  , "draw" =: (drawTree (fmap (\n -> show n ++ ['\n' | n == 2] ++ "x") tree), drawForest [fmap show tree])
  , "unfoldM" =: (unfoldTreeM logged top, unfoldTreeM_BF logged top, unfoldForestM_BF logged [3, top])
  , "monad" =: (tree >>= \n -> unfoldTree grow (mod n 4), (+) <$> tree <*> unfoldTree grow 3)
  , "instances" =: (traverse (\n -> ([n], -n)) tree, mzip tree (unfoldTree grow 6), read (show tree) == tree)
  ]
  where
    top = mod seed 14 + 1
    ends salt = map (\n -> mod n top + 1) (numbers (2 * seed + salt))
    links = take (mod seed 23) (zip (ends 0) (ends 1))
    graph = buildG (1, top) links
    nodes = [(show v, -v, 5 : [-w | (u, w) <- links, u == v]) | v <- [1 .. top]]
    tree = unfoldTree grow top
    grow :: Int -> (Int, [Int])
    grow n = (n, filter (> 0) [div n 2, n - 5, div n 3])
    logged n = ([n], grow n)
