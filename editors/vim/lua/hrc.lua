-- Connects Neovim's built-in client to `hrc lsp`. One server looks after all buffers, so that it
-- sees unsaved changes to a module that another one imports.
local M = {}

--- `options` are those of `vim.lsp.start_client`, such as `cmd` and `on_attach`. With
--- `filetypes = { "hr", "haskell", "lhaskell" }` the server looks after Haskell files too.
function M.setup(options)
  local defaults = {
    name = "hrc",
    cmd = { "hrc", "lsp" },
    root_dir = vim.fn.getcwd(),
    filetypes = { "hr" },
  }
  local config = vim.tbl_extend("force", defaults, options or {})
  local client

  local function attach(buffer)
    if vim.lsp.start then
      client = vim.lsp.start(config, { bufnr = buffer })
      return
    end
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = vim.lsp.start_client(config)
    end
    if client then
      vim.lsp.buf_attach_client(buffer, client)
    end
  end

  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("hrc", {}),
    pattern = config.filetypes,
    callback = function(event)
      vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
      attach(event.buf)
      if vim.lsp.inlay_hint then
        vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
      end
    end,
  })
end

return M
